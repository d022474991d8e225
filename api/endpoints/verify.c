/* POST /verify: measures the user's own p and q. */
#include "api/endpoints/endpoint.h"

#include <math.h>

/* Typed to two decimals, each probability is off by up to 0.005; the last digit is for rounding
 * in the sum. Beyond the cap, a missing or mistyped entry is the likelier cause. */
static const double SLACK_PER_ENTRY = 0.0050001;
static const double MOST_SLACK = 0.050001;

static bool check_distribution(const char *name, const input_vector *weights, problem *error) {
    double sum = 0;
    double slack = 0;
    for (size_t i = 0; i < weights->count; i++) {
        double weight = weights->values[i];
        if (weight < 0 || (weights->exact && mpq_sgn(weights->exact + i) < 0)) {
            problem_set(error, PROBLEM_INVALID_OPTION,
                        "`%s[%zu]` is negative. A probability must be at least 0.", name, i);
            return problem_at_pointer(error, "/%s/%zu", name, i);
        }
        sum += weight;
        slack += weight > 0 ? SLACK_PER_ENTRY : 0;
    }
    if (!(fabs(sum - 1) <= fmin(slack, MOST_SLACK))) {
        problem_set(error, PROBLEM_INVALID_OPTION,
                    "The probabilities in `%s` sum to %g, not 1. Only rounding is forgiven: divide "
                    "weights or percentages by their sum.",
                    name, sum);
        return problem_at_pointer(error, "/%s", name);
    }
    return true;
}

static bool read_strategy(api_call *call, option_id id, size_t count, const char *what,
                          input_vector *weights) {
    const option_value *option = &call->options.of[id];
    if (!option->given) {
        problem_set(&call->error, PROBLEM_INVALID_OPTION,
                    "`%s` is missing. /verify needs a %s, in the body or in the query string.",
                    OPTIONS[id].name, what);
        return problem_at_field(&call->error, OPTIONS[id].name);
    }
    return call_read_list(call, id, count, what, weights) &&
           check_distribution(option->field.name, weights, &call->error);
}

static bool run(api_call *call) {
    const saddle_game *game = &call->in.game;
    input_vector p = {0};
    input_vector q = {0};
    if (!read_strategy(call, OPTION_P, game->rows, "probability for each row", &p) ||
        !read_strategy(call, OPTION_Q, game->columns, "probability for each column", &q)) {
        return false;
    }
    saddle_strategies given = {
        .p = p.values, .q = q.values, .exact_p = p.exact, .exact_q = q.exact};
    return call_accept(call, saddle_verify(game, &given, &call->settings, &call->result)) &&
           call_pass_gate(call);
}

static void write_reply(const api_call *call, writer *json) {
    write_profile(json, &call->in.game, &call->result.profile);
    write_index_lists(json, "best_responses", call->result.best_responses, 2);
}

const api_endpoint verify_endpoint = {
    .path = "/verify",
    .summary = "Measure a profile of your own",
    .options = TAKES(OPTION_P) | TAKES(OPTION_Q) | TAKES(OPTION_MAX_EPSILON) | TAKES(OPTION_EXACT) |
               PROFILE_OPTIONS,
    .run = run,
    .write = write_reply,
};
