/* The optimal partition, by facial reduction: which actions some optimal strategy plays.
 *
 * A variable that is known to be positive somewhere is free of its sign near there, and its
 * complement is always 0. Exchanges remove both, and leave a smaller pair of cones. A solution of
 * that table as a game lies in at least one of them, and so shows more positive variables. */
#include "core/select/partition.h"

#include "core/linalg/vector.h"
#include "core/select/exchange.h"
#include "core/zerosum/zerosum.h"

/* A smaller share of the greatest weight is left to the next round. */
static const double CLEAR_WEIGHT = 1e-4;

typedef struct {
    exchange_table table;
    unsigned char *signs;
    saddle_index_list open[2]; /* the positions of the undecided rows and columns */
    bool progressed;
} reduction;

static unsigned char *sign_of(const reduction *r, size_t axis, size_t k) {
    return r->signs + r->table.labels[axis][r->open[axis].indices[k]];
}

/* The effect of a player's open variable `own` on that player's open variable `other`. */
static inline double effect(const reduction *r, size_t player, size_t own, size_t other,
                            double *error) {
    size_t row = r->open[0].indices[player == 0 ? own : other];
    size_t column = r->open[1].indices[player == 0 ? other : own];
    double cell = exchange_cell(&r->table, row, column);
    *error = cell == 0 ? 0 : matrix_row(r->table.errors, row)[column];
    return player == 0 ? cell : -cell;
}

static void list_open(reduction *r) {
    for (size_t axis = 0; axis < 2; axis++) {
        size_t count = axis == 0 ? r->table.cells.rows : r->table.cells.columns;
        r->open[axis].count = 0;
        for (size_t k = 0; k < count; k++) {
            if (r->signs[r->table.labels[axis][k]] == UNDECIDED) {
                r->open[axis].indices[r->open[axis].count++] = k;
            }
        }
    }
}

/* Gives up if all that keeps an open line from being 0 may be noise. */
static saddle_status check_clarity(task *job, const reduction *r, size_t axis) {
    for (size_t k = 0; k < r->open[axis].count; k++) {
        size_t at[2];
        at[axis] = r->open[axis].indices[k];
        double clearest = 0;
        size_t other = 0;
        for (; other < r->open[1 - axis].count && clearest < SIGNIFICANCE; other++) {
            at[1 - axis] = r->open[1 - axis].indices[other];
            clearest = larger(clearest, exchange_clarity(&r->table, at[0], at[1]));
        }
        TRY(clearest > 0 && clearest < SIGNIFICANCE ? OUTCOME_GAVE_UP : task_spend(job, 4 * other));
    }
    return SADDLE_OK;
}

static saddle_status decide(reduction *r, size_t axis, size_t k, size_t player) {
    unsigned char *sign = sign_of(r, axis, k);
    if (*sign == positive_for(1 - player)) {
        return OUTCOME_GAVE_UP;
    }
    *sign = positive_for(player);
    r->progressed = true;
    return SADDLE_OK;
}

/* A variable that lowers no other can be raised, and takes with it those that it raises. */
static saddle_status decide_by_signs(task *job, reduction *r, size_t player) {
    size_t others = r->open[1 - player].count;
    double error = 0;
    for (size_t own = 0; own < r->open[player].count; own++) {
        size_t other = 0;
        while (other < others && effect(r, player, own, other, &error) >= 0) {
            other++;
        }
        TRY(task_spend(job, 4 * other + 1));
        if (other < others) {
            continue;
        }
        TRY(decide(r, player, own, player));
        for (other = 0; other < others; other++) {
            if (effect(r, player, own, other, &error) > 0) {
                TRY(decide(r, 1 - player, other, player));
            }
        }
    }
    return SADDLE_OK;
}

/* Decides what a strategy shows, if it lies in the player's cone. `weights` are equilibrated. */
static saddle_status decide_by_strategy(task *job, reduction *r, size_t player,
                                        const double *weights, const double *scales) {
    size_t count = r->open[player].count;
    size_t others = r->open[1 - player].count;
    double *sums = arena_doubles(&job->scratch, others);
    double *errors = arena_doubles(&job->scratch, others);
    TRY(task_allocated(job));
    double heaviest = weights[vector_argmax(weights, count)];
    for (size_t own = 0; own < count; own++) {
        for (size_t other = 0; other < others && weights[own] > 0; other++) {
            double error = 0;
            sums[other] += weights[own] * scales[own] * effect(r, player, own, other, &error);
            errors[other] += heaviest * scales[own] * error;
        }
        TRY(task_spend(job, weights[own] > 0 ? 4 * others : 1));
    }
    for (size_t other = 0; other < others; other++) {
        if (!(sums[other] >= -errors[other])) {
            return SADDLE_OK;
        }
    }
    for (size_t other = 0; other < others; other++) {
        TRY(sums[other] > errors[other] ? decide(r, 1 - player, other, player) : SADDLE_OK);
    }
    for (size_t own = 0; own < count; own++) {
        TRY(weights[own] > CLEAR_WEIGHT * heaviest ? decide(r, player, own, player) : SADDLE_OK);
    }
    return SADDLE_OK;
}

static saddle_status decide_by_solving(task *job, reduction *r) {
    arena_block *mark = job->scratch.top;
    matrix game = matrix_new(&job->scratch, r->open[0].count, r->open[1].count);
    double *weights = arena_doubles(&job->scratch, game.rows + game.columns);
    double *scales = arena_doubles(&job->scratch, game.rows + game.columns);
    TRY(task_allocated(job));
    for (size_t i = 0; i < game.rows; i++) {
        for (size_t j = 0; j < game.columns; j++) {
            matrix_row(game, i)[j] =
                exchange_cell(&r->table, r->open[0].indices[i], r->open[1].indices[j]);
        }
        TRY(task_spend(job, game.columns));
    }
    TRY(equilibrate(job, game, scales, scales + game.rows));
    TRY(zerosum_near_saddle_point(job, game, weights, weights + game.rows));
    TRY(decide_by_strategy(job, r, 0, weights, scales));
    TRY(decide_by_strategy(job, r, 1, weights + game.rows, scales + game.rows));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static saddle_status reduce(task *job, reduction *r) {
    TRY(exchange_eliminate(job, &r->table, r->signs, POSITIVE_FOR_FIRST, POSITIVE_FOR_SECOND));
    TRY(exchange_eliminate(job, &r->table, r->signs, POSITIVE_FOR_FIRST, UNDECIDED));
    TRY(exchange_eliminate(job, &r->table, r->signs, UNDECIDED, POSITIVE_FOR_SECOND));
    list_open(r);
    TRY(check_clarity(job, r, 0));
    TRY(check_clarity(job, r, 1));
    r->progressed = false;
    TRY(decide_by_signs(job, r, 0));
    TRY(decide_by_signs(job, r, 1));
    TRY(r->progressed ? SADDLE_OK : decide_by_solving(job, r));
    return r->progressed ? SADDLE_OK : OUTCOME_GAVE_UP;
}

saddle_status partition_decide(task *job, fair_game *g) {
    arena_block *mark = job->scratch.top;
    reduction r = {.signs = g->sign};
    for (size_t player = 0; player < 2; player++) {
        TRY(fair_game_list(job, g, player, UNDECIDED | positive_for(player), &r.open[player]));
    }
    TRY(exchange_table_new(job, g, r.open, &r.table));
    while (fair_game_is_open(g)) {
        TRY(reduce(job, &r));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
