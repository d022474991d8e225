/* POST /solve: an equilibrium of any game, or the best profile found in the time limit. */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    return call_accept(call, saddle_solve(&call->in.game, &call->settings, &call->result)) &&
           call_pass_gate(call);
}

static void write_reply(const api_call *call, writer *json) {
    write_solution(json, &call->in.game, &call->result, NULL);
    write_bool(json, "timed_out", call->result.timed_out);
    call_write_selection(call, json);
}

const api_endpoint solve_endpoint = {
    .path = "/solve",
    .summary = "Find an equilibrium of any game",
    .options =
        TAKES(OPTION_MAX_EPSILON) | TAKES(OPTION_EXACT) | TAKES(OPTION_SELECT) | PROFILE_OPTIONS,
    .is_search = true,
    .is_anytime = true,
    .run = run,
    .write = write_reply,
};
