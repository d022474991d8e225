/* The cover makes the starting basis feasible for large t, and the path brings t down to 0. A
 * random cover leaves no ties while t > 0, however degenerate the game is, so no lexicographic
 * rule is needed; a tie by chance costs at worst this one path. Each edge is found by solving on
 * the current supports alone. */
#include "core/rational/lemke.h"

enum {
    RANDOM_BITS = 24,
    /* In a zero-sum game t never rises. Elsewhere, a path on which it often does is wandering. */
    PIVOTS_PER_SETBACK = 32
};

/* Both vectors are indexed by variable, and matter only up to a positive factor. */
typedef struct {
    conditions *c;
    bool *basic; /* of the weights and the slacks */
    mpz_ptr point, direction, products;
} path;

static unsigned long draw_positive(random_stream *stream) {
    return (1UL << RANDOM_BITS) + random_below(stream, 1UL << RANDOM_BITS);
}

/* Makes t raise every basic weight and slack at a random rate. A lone weight needs no help, and
 * leaving it alone makes the start the only equilibrium for large t. */
static saddle_status draw_cover(task *job, path *p, const saddle_index_list start[2],
                                random_stream *stream) {
    conditions *c = p->c;
    mpz_ptr rate = p->products;
    for (size_t player = 0; player < side_count(c); player++) {
        mpz_ptr total = c->t_column + sum_equation(c, player);
        mpz_set_ui(total, 0);
        for (size_t k = 0; k < start[player].count && start[player].count > 1; k++) {
            mpz_set_ui(rate, draw_positive(stream));
            mpz_neg(p->direction + start[player].indices[k], rate);
            mpz_sub(total, total, rate);
        }
    }
    for (size_t player = 0; player < side_count(c); player++) {
        TRY(mixture_values(job, &c->game->payoffs[player],
                           weights_of(c, p->direction, opponent_of(c, player)),
                           c->t_column + c->first[player]));
    }
    for (size_t action = 0; action < c->first[2]; action++) {
        if (!p->basic[action]) {
            mpz_set_ui(rate, draw_positive(stream));
            mpz_mul_2exp(rate, rate, c->game->payoffs[owner_of(c, action)].bits);
            mpz_sub(c->t_column + action, c->t_column + action, rate);
        }
    }
    return SADDLE_OK;
}

/* A player's half of the conditions holds that player's slacks and the opponent's weights. Only t
 * joins the two halves, and it is an unknown of the one that has an equation to spare. */
static size_t half_of(const conditions *c, size_t variable) {
    size_t actions = c->first[2];
    return variable < actions ? opponent_of(c, owner_of(c, variable))
                              : owner_of(c, variable - actions);
}

static void list_half(const path *p, size_t player) {
    conditions *c = p->c;
    linear_system *system = &c->system;
    system->equations.count = system->unknowns.count = 0;
    list_append(&system->equations, sum_equation(c, opponent_of(c, player)));
    list_append(&system->unknowns, value_variable(c, player));
    for (size_t action = 0; action < c->first[2]; action++) {
        if (owner_of(c, action) == player && !p->basic[slack_variable(c, action)]) {
            list_append(&system->equations, action);
        }
        if (owner_of(c, action) == opponent_of(c, player) && p->basic[action]) {
            list_append(&system->unknowns, action);
        }
    }
    if (system->unknowns.count < system->equations.count) {
        list_append(&system->unknowns, t_variable(c));
    }
}

static saddle_status solve_half(task *job, const path *p, size_t player, size_t driver,
                                mpz_ptr values) {
    conditions *c = p->c;
    list_half(p, player);
    size_t order = c->system.unknowns.count;
    TRY(dixon_solve(job, &c->system, driver, values));
    if (c->system.unknowns.count < order) {
        return OUTCOME_GAVE_UP;
    }
    TRY(mixture_values(job, &c->game->payoffs[player],
                       weights_of(c, values, opponent_of(c, player)),
                       values + slack_variable(c, c->first[player])));
    for (size_t action = c->first[player]; action < c->first[player + 1]; action++) {
        mpz_ptr slack = values + slack_variable(c, action);
        mpz_sub(slack, values + value_variable(c, player), slack);
        mpz_submul(slack, c->t_column + action, values + t_variable(c));
        TRY(integer_spend(job, c->t_column + action, values + t_variable(c)));
    }
    return SADDLE_OK;
}

/* How the basic variables change as `driver` rises: first in its own half, then in the other. */
static saddle_status solve_basis(task *job, const path *p, size_t driver, mpz_ptr values) {
    const conditions *c = p->c;
    for (size_t v = 0; v < variable_count(c); v++) {
        mpz_set_ui(values + v, 0);
    }
    bool shared = driver >= t_variable(c);
    size_t first = shared ? 0 : half_of(c, driver);
    size_t link = shared ? driver : t_variable(c);
    TRY(solve_half(job, p, first, driver, values));
    if (c->symmetric || mpz_sgn(values + link) == 0) {
        return SADDLE_OK;
    }
    mpz_ptr first_link = p->products;
    mpz_set(first_link, values + link);
    TRY(solve_half(job, p, 1 - first, link, values));
    for (size_t v = 0; v < t_variable(c); v++) {
        mpz_mul(values + v, values + v, half_of(c, v) == first ? values + link : first_link);
        TRY(integer_spend(job, values + v, first_link));
    }
    mpz_mul(values + link, values + link, first_link);
    return SADDLE_OK;
}

/* The variable that reaches 0 first along the direction; t wins a tie. */
static saddle_status find_leaving(task *job, const path *p, size_t *leaving) {
    *leaving = SIZE_MAX;
    for (size_t v = 0; v <= t_variable(p->c); v++) {
        if (mpz_sgn(p->direction + v) >= 0) {
            continue;
        }
        if (*leaving != SIZE_MAX) {
            mpz_mul(p->products, p->point + v, p->direction + *leaving);
            mpz_mul(p->products + 1, p->point + *leaving, p->direction + v);
            TRY(task_spend(job, 2 * mpz_size(p->point + v) * mpz_size(p->direction + v)));
        }
        if (*leaving == SIZE_MAX || mpz_cmp(p->products, p->products + 1) >= 0) {
            *leaving = v;
        }
    }
    return *leaving == SIZE_MAX ? OUTCOME_GAVE_UP : SADDLE_OK;
}

static saddle_status advance(task *job, path *p, size_t leaving) {
    mpz_ptr step = p->products + 1;
    mpz_set(step, p->point + leaving);
    for (size_t v = 0; v <= t_variable(p->c); v++) {
        mpz_mul(p->products, p->direction + v, step);
        mpz_submul(p->products, p->point + v, p->direction + leaving);
        mpz_set(p->point + v, p->products);
        TRY(integer_spend(job, p->direction + v, p->products));
    }
    return integers_to_lowest_terms(job, p->point, t_variable(p->c) + 1);
}

static saddle_status walk(task *job, path *p, size_t most_pivots) {
    const conditions *c = p->c;
    size_t entering = t_variable(c);
    TRY(solve_basis(job, p, unit_variable(c), p->point));
    for (size_t pivots = 0; pivots <= most_pivots; pivots++) {
        TRY(solve_basis(job, p, entering, p->direction));
        /* The first edge is travelled backwards, from t = ∞. */
        for (size_t v = 0; v <= t_variable(c) && pivots == 0; v++) {
            mpz_neg(p->direction + v, p->direction + v);
        }
        size_t leaving = 0;
        TRY(find_leaving(job, p, &leaving));
        TRY(advance(job, p, leaving));
        if (leaving == t_variable(c)) {
            return SADDLE_OK;
        }
        pivots += mpz_sgn(p->direction + t_variable(c)) > 0 ? PIVOTS_PER_SETBACK : 0;
        p->basic[entering] = true;
        p->basic[leaving] = false;
        entering = leaving < c->first[2] ? slack_variable(c, leaving) : leaving - c->first[2];
    }
    return OUTCOME_GAVE_UP;
}

static saddle_status follow(task *job, conditions *c, const saddle_index_list start[2],
                            size_t most_pivots, random_stream *stream, mixture *found) {
    size_t bits = 4 * (size_t)GMP_NUMB_BITS + integer_minor_bits(&c->game->payoffs[0]) +
                  integer_minor_bits(&c->game->payoffs[1]);
    path p = {.c = c};
    p.basic = arena_alloc(&job->scratch, variable_count(c), sizeof(bool));
    p.point = integers_new(&job->scratch, variable_count(c), 2 * bits);
    p.direction = integers_new(&job->scratch, variable_count(c), bits);
    p.products = integers_new(&job->scratch, 2, 2 * bits);
    TRY(task_allocated(job));
    for (size_t k = 0; k < start[0].count; k++) {
        p.basic[start[0].indices[k]] = p.basic[start[opponent_of(c, 0)].indices[k]] = true;
    }
    for (size_t action = 0; action < c->first[2]; action++) {
        p.basic[slack_variable(c, action)] = !p.basic[action];
    }
    TRY(draw_cover(job, &p, start, stream));
    TRY(walk(job, &p, most_pivots));
    for (size_t player = 0; player < side_count(c); player++) {
        TRY(conditions_extract(job, c, p.point, player, found[player]));
    }
    return SADDLE_OK;
}

saddle_status lemke_follow(task *job, conditions *c, const saddle_index_list start[2],
                           size_t most_pivots, random_stream *stream, mixture *found) {
    arena_block *mark = job->scratch.top;
    saddle_status status = follow(job, c, start, most_pivots, stream, found);
    arena_rewind(&job->scratch, mark);
    return status;
}
