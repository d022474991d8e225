/* POST /correlated: the best correlated equilibrium, plain or coarse. */
#include "api/endpoints/endpoint.h"

static bool read_weights(api_call *call) {
    if (!call->options.of[OPTION_WEIGHTS].given) {
        return true;
    }
    input_vector weights = {0};
    if (!call_read_list(call, OPTION_WEIGHTS, 2, "weight for each player", &weights)) {
        return false;
    }
    call->settings.weights = weights.values;
    return true;
}

static bool run(api_call *call) {
    return read_weights(call) &&
           call_accept(call, saddle_correlated(&call->in.game, &call->settings, &call->result));
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_correlation *found = &call->result.correlation;
    write_array(json, "cells");
    for (size_t k = 0; k < found->count && !json->failed; k++) {
        write_array(json, NULL);
        write_count(json, NULL, found->cells[k].row);
        write_count(json, NULL, found->cells[k].column);
        write_number(json, NULL, found->cells[k].probability);
        write_array_end(json);
    }
    write_array_end(json);
    write_numbers(json, "payoffs", found->payoffs, 2);
    write_number(json, "epsilon", found->epsilon);
    write_bool(json, "is_equilibrium", found->is_equilibrium);
    write_bool(json, "optimal", found->optimal);
    write_number(json, "bound", found->bound);
    call_write_timed_out(call, json);
}

const api_endpoint correlated_endpoint = {
    .path = "/correlated",
    .summary = "Find the best correlated equilibrium",
    .options = TAKES(OPTION_COARSE) | TAKES(OPTION_WEIGHTS) | TAKES(OPTION_MINIMIZE),
    .is_anytime = true,
    .run = run,
    .write = write_reply,
};
