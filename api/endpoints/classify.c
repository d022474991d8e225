/* POST /classify: is the game a zero-sum game in disguise? */
#include "api/endpoints/endpoint.h"

static bool run(api_call *call) {
    return call_accept(call, saddle_classify(&call->in.game, &call->settings, &call->result));
}

static void write_equivalence(writer *json, const saddle_game *game,
                              const saddle_classification *found) {
    write_number(json, "gamma", found->gamma);
    write_numbers(json, "u", found->u, game->columns);
    write_numbers(json, "v", found->v, game->rows);
    write_number(json, "residual", found->residual);
    if (found->exact_gamma) {
        write_object(json, "exact");
        write_fraction(json, "gamma", found->exact_gamma);
        write_fractions(json, "u", found->exact_u, game->columns);
        write_fractions(json, "v", found->exact_v, game->rows);
        write_object_end(json);
    }
}

static void write_reply(const api_call *call, writer *json) {
    const saddle_classification *found = &call->result.classification;
    write_string(json, "class", saddle_class_name(found->kind));
    write_bool(json, "zero_sum_equivalent", found->zero_sum_equivalent);
    if (found->kind == SADDLE_SEPARABLE) {
        write_indices(json, "pure_equilibrium", found->pure_equilibrium, 2);
    }
    if (found->zero_sum_equivalent) {
        write_equivalence(json, &call->in.game, found);
    } else {
        write_witness(json, found);
    }
    call_write_game(call, json);
}

const api_endpoint classify_endpoint = {
    .path = "/classify",
    .summary = "Tell whether the game is zero-sum in disguise",
    .options = TAKES(OPTION_TOLERANCE) | TAKES(OPTION_INCLUDE_GAME) | TAKES(OPTION_EXACT),
    .run = run,
    .write = write_reply,
};
