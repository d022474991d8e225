/* POST /stackelberg: the leader's best commitment, and the follower's reply to it. */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    return call_accept(call, saddle_stackelberg(&call->in.game, &call->settings, &call->result));
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_profile *profile = &call->result.profile;
    write_strategies(json, &call->in.game, profile);
    write_count(json, "leader", call->settings.leader == 2 ? 2 : 1);
    write_number(json, "epsilon", profile->well_supported);
    write_profile_extras(json, &call->in.game, profile, false);
}

const api_endpoint stackelberg_endpoint = {
    .path = "/stackelberg",
    .summary = "Find the best strategy to commit to",
    .options = TAKES(OPTION_LEADER) | TAKES(OPTION_EXACT) | PROFILE_OPTIONS,
    .run = run,
    .write = write_reply,
};
