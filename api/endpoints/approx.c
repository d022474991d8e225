/* POST /approx: an approximate equilibrium of any game, with a proven bound. */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    return call_accept(call, saddle_approx(&call->in.game, &call->settings, &call->result)) &&
           call_pass_gate(call);
}

static void write_transform(writer *json, const saddle_game *game,
                            const saddle_transform *transform) {
    write_number(json, "distance", transform->distance);
    write_object(json, "transform");
    write_numbers(json, "d1", transform->d1, game->columns);
    write_numbers(json, "d2", transform->d2, game->rows);
    write_numbers(json, "u", transform->u, game->columns);
    write_numbers(json, "v", transform->v, game->rows);
    write_object_end(json);
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_result *result = &call->result;
    write_solution(json, &call->in.game, result, &result->bound);
    if (result->method == SADDLE_METHOD_AFFINE) {
        write_transform(json, &call->in.game, &result->transform);
    }
    call_write_game(call, json);
}

const api_endpoint approx_endpoint = {
    .path = "/approx",
    .summary = "Approximate an equilibrium, with a proven bound",
    .options = TAKES(OPTION_INCLUDE_GAME) | TAKES(OPTION_MAX_EPSILON) | PROFILE_OPTIONS,
    .run = run,
    .write = write_reply,
};
