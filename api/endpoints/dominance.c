/* POST /dominance: iterated removal of dominated actions, with the proof of each step. */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    return call_accept(call, saddle_dominance(&call->in.game, &call->settings, &call->result));
}

static void write_mixture(writer *json, const saddle_elimination *step, bool in_fractions) {
    write_array(json, "by");
    for (size_t k = 0; k < step->by.count && !json->failed; k++) {
        write_array(json, NULL);
        write_count(json, NULL, step->by.indices[k]);
        if (in_fractions) {
            write_fraction(json, NULL, step->exact_weights + k);
        } else {
            write_number(json, NULL, step->weights[k]);
        }
        write_array_end(json);
    }
    write_array_end(json);
}

static void write_step(writer *json, const saddle_elimination *step) {
    write_object(json, NULL);
    write_count(json, "round", step->round);
    write_count(json, "player", step->player);
    write_count(json, "action", step->action);
    write_mixture(json, step, false);
    if (step->exact_weights) {
        write_object(json, "exact");
        write_mixture(json, step, true);
        write_object_end(json);
    }
    write_object_end(json);
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_reduction *reduction = &call->result.reduction;
    write_index_lists(json, "surviving", reduction->surviving, 2);
    write_array(json, "steps");
    for (size_t i = 0; i < reduction->step_count && !json->failed; i++) {
        write_step(json, &reduction->steps[i]);
    }
    write_array_end(json);
}

const api_endpoint dominance_endpoint = {
    .path = "/dominance",
    .summary = "Remove dominated actions until none is left",
    .options =
        TAKES(OPTION_WEAK) | TAKES(OPTION_MIXED) | TAKES(OPTION_EXACT) | TAKES(OPTION_MINIMIZE),
    .run = run,
    .write = write_reply,
};
