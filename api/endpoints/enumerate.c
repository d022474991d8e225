/* POST /enumerate: every extreme equilibrium, exactly. */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    return call_accept(call, saddle_enumerate(&call->in.game, &call->settings, &call->result));
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_enumeration *list = &call->result.enumeration;
    write_bool(json, "complete", list->complete);
    write_array(json, "equilibria");
    for (size_t i = 0; i < list->count && !json->failed; i++) {
        write_object(json, NULL);
        write_profile(json, &call->in.game, &list->equilibria[i]);
        write_object_end(json);
    }
    write_array_end(json);
    write_index_lists(json, "components", list->components, list->component_count);
}

const api_endpoint enumerate_endpoint = {
    .path = "/enumerate",
    .summary = "List every extreme equilibrium",
    .options = TAKES(OPTION_MAX_EQUILIBRIA) | PROFILE_OPTIONS,
    .always_exact = true,
    .is_search = true,
    .is_anytime = true,
    .run = run,
    .write = write_reply,
};
