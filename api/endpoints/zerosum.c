/* POST /zerosum: an equilibrium of a game of any class but `general`. */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    saddle_status status = saddle_zerosum(&call->in.game, &call->settings, &call->result);
    call->has_answer = status == SADDLE_TIME_LIMIT && call->result.profile.p;
    return call_accept(call, status);
}

static void write_ranges(writer *json, const saddle_game *game, const saddle_ranges *ranges) {
    write_array(json, "ranges");
    for (size_t player = 0; player < 2; player++) {
        write_array(json, NULL);
        for (size_t k = 0; k < actions_of(game, player) && !json->failed; k++) {
            write_numbers(json, NULL, (double[]){ranges->least[player][k], ranges->most[player][k]},
                          2);
        }
        write_array_end(json);
    }
    write_array_end(json);
    write_bool(json, "ranges_complete", ranges->complete);
}

static void write_reply(const api_call *call, writer *json) {
    write_solution(json, &call->in.game, &call->result, NULL);
    if (call->error.code != PROBLEM_NONE) {
        return;
    }
    call_write_timed_out(call, json);
    call_write_selection(call, json);
    if (call->result.ranges.least[0]) {
        write_ranges(json, &call->in.game, &call->result.ranges);
    }
}

const api_endpoint zerosum_endpoint = {
    .path = "/zerosum",
    .summary = "Solve a zero-sum game, even a disguised one",
    .options = TAKES(OPTION_TOLERANCE) | TAKES(OPTION_EXACT) | TAKES(OPTION_SELECT) |
               TAKES(OPTION_INCLUDE_RANGES) | PROFILE_OPTIONS,
    .is_anytime = true,
    .run = run,
    .write = write_reply,
};
