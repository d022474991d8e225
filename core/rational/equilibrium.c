#include "core/rational/equilibrium.h"

#include "core/linalg/vector.h"
#include "core/rational/lemke.h"

#include <stdlib.h>
#include <string.h>

saddle_status equilibrium_search_init(task *job, const integer_game *reduced, uint64_t most_work,
                                      equilibrium_search *search) {
    *search = (equilibrium_search){0};
    TRY(conditions_init(job, reduced, &search->equations));
    linear_system *system = &search->equations.system;
    system->work_limit = most_work > UINT64_MAX - job->work ? UINT64_MAX : job->work + most_work;
    system->prime = dixon_draw_prime(&search->stream);
    return mixtures_new(job, reduced, search->found);
}

void equilibrium_search_symmetric(equilibrium_search *search) {
    conditions *c = &search->equations;
    c->symmetric = true;
    c->first[2] = c->first[1];
    search->found[1] = search->found[0];
}

/* ---- Reading the hint ---- */

/* A player's actions: those played, most likely first, and then the rest, best first. */
typedef struct {
    size_t *actions;
    size_t played;
} ranking;

typedef struct {
    size_t action;
    mpz_srcptr weight, value;
} ranked_action;

static int compare_actions(const void *left, const void *right) {
    const ranked_action *x = left;
    const ranked_action *y = right;
    int order = mpz_cmp(y->weight, x->weight);
    order = order ? order : mpz_cmp(y->value, x->value);
    return order ? order : (x->action > y->action) - (x->action < y->action);
}

static saddle_status rank_actions(task *job, const conditions *c, const mixture hint[2],
                                  size_t player, ranking *ranks) {
    const integer_matrix *payoffs = &c->game->payoffs[player];
    size_t count = payoffs->rows;
    *ranks = (ranking){arena_indices(&job->scratch, count), 0};
    arena_block *mark = job->scratch.top;
    ranked_action *list = arena_alloc(&job->scratch, count, sizeof(ranked_action));
    mpz_ptr values =
        integers_new(&job->scratch, count, payoffs->bits + mixture_bits(hint[1 - player]));
    TRY(task_allocated(job));
    TRY(mixture_values(job, payoffs, hint[1 - player], values));
    for (size_t k = 0; k < count; k++) {
        list[k] = (ranked_action){c->first[player] + k, hint[player].weights + k, values + k};
        ranks->played += mpz_sgn(list[k].weight) > 0;
    }
    qsort(list, count, sizeof(ranked_action), compare_actions);
    for (size_t k = 0; k < count; k++) {
        ranks->actions[k] = list[k].action;
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* What is no distribution counts as the first action. */
static saddle_status read_hint(task *job, const double *hint, size_t count, mixture *mix) {
    double *cleaned = arena_doubles(&job->scratch, count);
    TRY(task_allocated(job));
    memcpy(cleaned, hint, count * sizeof(double));
    if (!(vector_magnitude(cleaned, count) > 0) || !vector_to_distribution(cleaned, count)) {
        memset(cleaned, 0, count * sizeof(double));
        cleaned[0] = 1;
    }
    return mixture_read(job, cleaned, NULL, count, mix);
}

/* ---- Solving on its supports ---- */

/* Asks for weights on the opponent's actions `mixed` that make the player's actions `level`. The
 * first equation and the first unknown are no actions, and selecting always keeps both. */
static void pose_indifference(conditions *c, size_t player, saddle_index_list level,
                              saddle_index_list mixed) {
    linear_system *system = &c->system;
    system->equations.indices[0] = sum_equation(c, opponent_of(c, player));
    system->unknowns.indices[0] = value_variable(c, player);
    memcpy(system->equations.indices + 1, level.indices, level.count * sizeof(size_t));
    memcpy(system->unknowns.indices + 1, mixed.indices, mixed.count * sizeof(size_t));
    system->equations.count = 1 + level.count;
    system->unknowns.count = 1 + mixed.count;
}

static saddle_index_list support_of(ranking ranks) {
    return (saddle_index_list){ranks.played, ranks.actions};
}

static saddle_status check_found(task *job, const equilibrium_search *search) {
    arena_block *mark = job->output.top;
    saddle_profile figures = {0};
    saddle_status status =
        mixtures_measure(job, search->equations.game, search->found, &figures, NULL);
    arena_rewind(&job->output, mark);
    return status == SADDLE_OK && !figures.is_equilibrium ? OUTCOME_GAVE_UP : status;
}

/* In a degenerate game the played actions may give too few equations. The unplayed ones that come
 * nearest to a best response supply the rest. */
static saddle_status solve_on_supports(task *job, equilibrium_search *search,
                                       const ranking ranks[2]) {
    conditions *c = &search->equations;
    for (size_t player = 0; player < side_count(c); player++) {
        size_t opponent = opponent_of(c, player);
        const integer_matrix *payoffs = &c->game->payoffs[player];
        arena_block *mark = job->scratch.top;
        mpz_ptr values = integers_new(&job->scratch, variable_count(c), 0);
        arena_charge(&job->scratch, (ranks[opponent].played + 2) * integer_minor_bits(payoffs) / 8);
        TRY(task_allocated(job));
        pose_indifference(c, player, (saddle_index_list){payoffs->rows, ranks[player].actions},
                          support_of(ranks[opponent]));
        TRY(dixon_solve(job, &c->system, unit_variable(c), values));
        TRY(conditions_extract(job, c, values, opponent, search->found[opponent]));
        arena_rewind(&job->scratch, mark);
    }
    return check_found(job, search);
}

/* ---- Pivoting ---- */

/* Thins the supports out until both players' conditions are nonsingular on them. */
static saddle_status thin_to_basis(task *job, conditions *c, saddle_index_list supports[2]) {
    const linear_system *system = &c->system;
    size_t before = 0;
    for (size_t round = 0; round < 2 || supports[0].count < before; round++) {
        size_t player = round % 2;
        before = supports[0].count;
        pose_indifference(c, player, supports[player], supports[1 - player]);
        TRY(dixon_select(job, &c->system));
        size_t kept = supports[0].count = supports[1].count = system->equations.count - 1;
        memcpy(supports[player].indices, system->equations.indices + 1, kept * sizeof(size_t));
        memcpy(supports[1 - player].indices, system->unknowns.indices + 1, kept * sizeof(size_t));
    }
    return SADDLE_OK;
}

/* Several times the pivots of a path in a zero-sum game. */
static size_t first_pivot_cap(const conditions *c) {
    return 256 + 16 * size_min(c->game->payoffs[0].rows, c->game->payoffs[1].rows);
}

/* The lengths of paths have a heavy tail, so many capped ones beat a single long one. */
saddle_status equilibrium_anywhere(task *job, equilibrium_search *search) {
    conditions *c = &search->equations;
    saddle_status status = OUTCOME_GAVE_UP;
    search->pivoted = true;
    for (size_t cap = first_pivot_cap(c);
         status == OUTCOME_GAVE_UP && job->work < c->system.work_limit; cap += cap / 8) {
        size_t row = random_below(&search->stream, c->first[1]);
        size_t column =
            c->symmetric ? row
                         : c->first[1] + random_below(&search->stream, c->first[2] - c->first[1]);
        saddle_index_list start[2] = {{1, &row}, {1, &column}};
        c->system.prime = dixon_draw_prime(&search->stream);
        status = lemke_follow(job, c, start, cap, &search->stream, search->found);
    }
    return status;
}

saddle_status equilibrium_near(task *job, equilibrium_search *search, const double *p,
                               const double *q) {
    conditions *c = &search->equations;
    mixture hint[2];
    ranking ranks[2];
    TRY(read_hint(job, p, search->found[0].count, &hint[0]));
    TRY(read_hint(job, q, search->found[1].count, &hint[1]));
    TRY(rank_actions(job, c, hint, 0, &ranks[0]));
    ranks[1] = ranks[0];
    TRY(c->symmetric ? SADDLE_OK : rank_actions(job, c, hint, 1, &ranks[1]));
    saddle_status status = solve_on_supports(job, search, ranks);
    search->pivoted = status == OUTCOME_GAVE_UP;
    if (status == OUTCOME_GAVE_UP) {
        saddle_index_list start[2] = {support_of(ranks[0]), support_of(ranks[1])};
        /* With one side, a singular start just gives up. */
        TRY(c->symmetric ? SADDLE_OK : thin_to_basis(job, c, start));
        status = lemke_follow(job, c, start, first_pivot_cap(c), &search->stream, search->found);
    }
    return status == OUTCOME_GAVE_UP ? equilibrium_anywhere(job, search) : status;
}
