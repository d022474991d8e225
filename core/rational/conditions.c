#include "core/rational/conditions.h"

/* 0, 1 or −1. */
static mpz_srcptr constant(const conditions *c, int value) {
    return c->constants + 1 + value;
}

static mpz_srcptr coefficient(const void *context, size_t equation, size_t variable) {
    const conditions *c = context;
    size_t actions = c->first[2];
    if (variable == t_variable(c)) {
        return c->t_column + equation;
    }
    if (equation >= actions) {
        bool counted = variable < actions && equation == sum_equation(c, owner_of(c, variable));
        return constant(c, variable == unit_variable(c) ? -1 : counted);
    }
    size_t player = owner_of(c, equation);
    size_t opponent = opponent_of(c, player);
    if (variable < actions && owner_of(c, variable) == opponent) {
        return integer_cell(&c->game->payoffs[player], equation - c->first[player],
                            variable - c->first[opponent]);
    }
    return constant(
        c, variable == value_variable(c, player) ? -1 : variable == slack_variable(c, equation));
}

saddle_status conditions_init(task *job, const integer_game *reduced, conditions *c) {
    const integer_matrix *a = &reduced->payoffs[0];
    *c = (conditions){.game = reduced, .first = {0, a->rows, a->rows + a->columns}};
    size_t equations = c->first[2] + 2;
    size_t bits = size_max(a->bits, reduced->payoffs[1].bits) + GMP_NUMB_BITS;
    c->t_column = integers_new(&job->scratch, equations, bits);
    c->constants = integers_new(&job->scratch, 3, 1);
    c->system = (linear_system){.coefficient = coefficient, .context = c};
    c->system.equations.indices = arena_indices(&job->scratch, equations);
    c->system.unknowns.indices = arena_indices(&job->scratch, variable_count(c));
    TRY(task_allocated(job));
    mpz_set_si(c->constants, -1);
    mpz_set_si(c->constants + 2, 1);
    return SADDLE_OK;
}

saddle_status conditions_extract(task *job, const conditions *c, mpz_ptr values, size_t player,
                                 mixture out) {
    mixture found = weights_of(c, values, player);
    TRY(integers_to_lowest_terms(job, found.weights, found.count));
    for (size_t k = 0; k < found.count; k++) {
        mpz_set(out.weights + k, found.weights + k);
    }
    return SADDLE_OK;
}
