#include "tests/fuzz/invariants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Far above the rounding in a sum of a few hundred probabilities. */
static const double SUM_TOLERANCE = 1e-12;
/* Ties count as such within 1e-9 of a payoff, which a badly conditioned game magnifies. */
static const double RANGE_TOLERANCE = 1e-6;

void report_broken(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
    abort();
}

/* `path` leads from each item to its probability. */
static void require_sum_of_one(json_t *list, const char *path) {
    double sum = 0;
    for (size_t i = 0; i < json_array_size(list); i++) {
        double probability = json_number_at(json_array_get(list, i), path);
        REQUIRE(probability >= 0 && probability <= 1);
        sum += probability;
    }
    REQUIRE(fabs(sum - 1) <= SUM_TOLERANCE);
}

static void require_distribution(json_t *list, size_t count) {
    REQUIRE(json_array_size(list) == count);
    require_sum_of_one(list, "");
}

static void require_exact_distribution(json_t *list, size_t count) {
    REQUIRE(json_array_size(list) == count);
    mpq_t sum;
    mpq_t probability;
    mpq_inits(sum, probability, NULL);
    for (size_t i = 0; i < count; i++) {
        REQUIRE(mpq_set_str(probability, json_string_at(json_array_get(list, i), ""), 10) == 0);
        REQUIRE(mpq_sgn(probability) >= 0);
        mpq_add(sum, sum, probability);
    }
    REQUIRE(mpq_cmp_ui(sum, 1, 1) == 0);
    mpq_clears(sum, probability, NULL);
}

static void require_profile(json_t *profile, const api_reply *reply) {
    require_distribution(json_at(profile, "p"), reply->rows);
    require_distribution(json_at(profile, "q"), reply->columns);
    double well_supported = json_number_at(profile, "epsilon/well_supported");
    double nash = json_number_at(profile, "epsilon/nash");
    REQUIRE(well_supported >= nash && nash >= 0);
    REQUIRE(json_number_at(profile, "epsilon/relative") >= 0);
    REQUIRE(json_number_at(profile, "epsilon/relative") <= 1 + SUM_TOLERANCE);
    if (json_at(profile, "exact")) {
        require_exact_distribution(json_at(profile, "exact/p"), reply->rows);
        require_exact_distribution(json_at(profile, "exact/q"), reply->columns);
    }
}

static void require_equilibrium(json_t *profile) {
    REQUIRE(json_is_true(json_at(profile, "is_equilibrium")));
    REQUIRE(!json_at(profile, "exact") ||
            strcmp(json_string_at(profile, "exact/epsilon"), "0") == 0);
}

static void require_classification(json_t *answer, const api_reply *reply) {
    if (json_is_true(json_at(answer, "zero_sum_equivalent"))) {
        REQUIRE(json_number_at(answer, "gamma") > 0);
        REQUIRE(json_array_size(json_at(answer, "u")) == reply->columns);
        REQUIRE(json_array_size(json_at(answer, "v")) == reply->rows);
    } else {
        REQUIRE(json_array_size(json_at(answer, "witness")) > 0);
    }
}

static void require_enumeration(json_t *answer, const api_reply *reply) {
    json_t *equilibria = json_at(answer, "equilibria");
    size_t count = json_array_size(equilibria);
    REQUIRE(count > 0 || json_is_false(json_at(answer, "complete")));
    for (size_t i = 0; i < count; i++) {
        require_profile(json_array_get(equilibria, i), reply);
        require_equilibrium(json_array_get(equilibria, i));
    }
    json_t *components = json_at(answer, "components");
    size_t members = 0;
    for (size_t i = 0; i < json_array_size(components); i++) {
        members += json_array_size(json_array_get(components, i));
    }
    REQUIRE(members == count);
}

static void require_actions(json_t *profile, const api_reply *reply) {
    for (size_t player = 0; player < json_array_size(json_at(profile, "shortfalls")); player++) {
        json_t *shortfalls = json_array_get(json_at(profile, "shortfalls"), player);
        REQUIRE(json_array_size(shortfalls) == (player == 0 ? reply->rows : reply->columns));
        double least = INFINITY;
        for (size_t k = 0; k < json_array_size(shortfalls); k++) {
            least = fmin(least, json_number_at(json_array_get(shortfalls, k), ""));
        }
        REQUIRE(least == 0);
    }
}

/* The strategy is optimal, so it lies within the ranges. */
static void require_ranges(json_t *ranges, json_t *strategy) {
    REQUIRE(json_array_size(ranges) == json_array_size(strategy));
    for (size_t k = 0; k < json_array_size(ranges); k++) {
        double probability = json_number_at(json_array_get(strategy, k), "");
        REQUIRE(json_number_at(json_array_get(ranges, k), "0") <= probability + RANGE_TOLERANCE);
        REQUIRE(json_number_at(json_array_get(ranges, k), "1") >= probability - RANGE_TOLERANCE);
    }
}

static void require_selection(json_t *answer) {
    if (json_at(answer, "ranges")) {
        require_ranges(json_at(answer, "ranges/0"), json_at(answer, "p"));
        require_ranges(json_at(answer, "ranges/1"), json_at(answer, "q"));
    }
    if (strcmp(json_string_at(answer, "selection/rule"), "symmetric") == 0 &&
        json_is_true(json_at(answer, "selection/optimal"))) {
        REQUIRE(json_equal(json_at(answer, "p"), json_at(answer, "q")));
    }
}

static void require_reduction(json_t *answer, const api_reply *reply) {
    size_t rows = json_array_size(json_at(answer, "surviving/0"));
    size_t columns = json_array_size(json_at(answer, "surviving/1"));
    json_t *steps = json_at(answer, "steps");
    REQUIRE(rows > 0 && columns > 0);
    REQUIRE(rows + columns + json_array_size(steps) == reply->rows + reply->columns);
    for (size_t k = 0; k < json_array_size(steps); k++) {
        require_sum_of_one(json_at(json_array_get(steps, k), "by"), "1");
    }
}

static bool is_for(const direct_call *call, const char *path) {
    return call->request.endpoint == api_find_endpoint(path);
}

static void require_answer(json_t *answer, const direct_call *call) {
    const api_reply *reply = &call->reply;
    REQUIRE(reply->rows > 0 && reply->columns > 0);
    REQUIRE(reply->rows * reply->columns <= call->request.max_cells);
    if (is_for(call, "/parse")) {
        REQUIRE(json_array_size(json_at(answer, "A")) == reply->rows);
        REQUIRE(json_array_size(json_at(answer, "A/0")) == reply->columns);
    } else if (is_for(call, "/classify")) {
        require_classification(answer, reply);
    } else if (is_for(call, "/enumerate")) {
        require_enumeration(answer, reply);
    } else if (is_for(call, "/dominance")) {
        require_reduction(answer, reply);
    } else if (is_for(call, "/correlated")) {
        require_sum_of_one(json_at(answer, "cells"), "2");
        REQUIRE(json_is_true(json_at(answer, "is_equilibrium")));
    } else if (is_for(call, "/stackelberg")) {
        require_distribution(json_at(answer, "p"), reply->rows);
        require_distribution(json_at(answer, "q"), reply->columns);
        REQUIRE(json_number_at(answer, "epsilon") >= 0);
    } else {
        require_profile(answer, reply);
        require_selection(answer);
    }
    require_actions(answer, reply);
    if (is_for(call, "/approx")) {
        REQUIRE(json_number_at(answer, "epsilon/bound") >=
                json_number_at(answer, "epsilon/well_supported"));
    }
    /* A game with a value is solved outright, unless an option or the clock lets it off. */
    if (is_for(call, "/approx") && json_at(answer, "value")) {
        require_equilibrium(answer);
    }
}

/* A batch is incomplete just when one of its entries is a problem, and never by a solver's fault.
 */
static void require_batch(json_t *results, unsigned status) {
    size_t problems = 0;
    for (size_t k = 0; k < json_array_size(results); k++) {
        json_t *entry = json_array_get(results, k);
        REQUIRE(json_is_object(entry) && json_number_at(entry, "status") != 500);
        problems += json_at(entry, "code") != NULL;
    }
    REQUIRE(status == (problems > 0 ? 422 : 200));
}

static void require_problem(const direct_call *call) {
    const api_reply *reply = &call->reply;
    unsigned status = reply->status;
    REQUIRE(status == 400 || status == 413 || status == 415 || status == 422);
    REQUIRE(strcmp(reply->content_type, "application/problem+json") == 0);
    REQUIRE(json_number_at(call->json, "status") == status);
    REQUIRE(strcmp(json_string_at(call->json, "code"), reply->code) == 0);
    REQUIRE(json_string_at(call->json, "detail")[0]);
    if (strcmp(reply->code, "not_zero_sum") == 0) {
        REQUIRE(json_array_size(json_at(call->json, "witness")) > 0);
    } else if (strcmp(reply->code, "epsilon_not_reached") == 0) {
        require_answer(json_at(call->json, "result"), call);
    }
}

void require_invariants(const direct_call *call) {
    const api_reply *reply = &call->reply;
    if (reply->interrupted != SADDLE_OK) {
        REQUIRE(reply->interrupted == SADDLE_NO_MEMORY && reply->body.size == 0);
        return;
    }
    REQUIRE(json_is_object(call->json));
    if (json_at(call->json, "results")) {
        require_batch(json_at(call->json, "results"), reply->status);
    } else if (reply->status == 200) {
        REQUIRE(!reply->code && strcmp(reply->content_type, "application/json") == 0);
        require_answer(call->json, call);
    } else {
        require_problem(call);
    }
}
