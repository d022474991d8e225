#include "core/zerosum/double_oracle.h"

#include "core/linalg/dense.h"
#include "core/zerosum/simplex.h"

#include <math.h>
#include <string.h>

/* An action is listed unless it is further out than this share of the mean weight. */
static const double MARGIN = 0.25;
/* A list with more of the cells than this saves less than its copy costs. */
static const double WORTHWHILE_SHARE = 0.7;
/* A smaller lead over the listed actions may be rounding, and is left to the measure. */
static const double CLEAR_LEAD = 1e-13;

enum {
    /* All rounds together may take this many times the cells of the whole game. */
    CELL_BUDGET = 2,
    /* Listed for each action in play, at first and in each round. */
    LISTED_PER_PLAYED = 2
};

typedef struct {
    const scaled_lp *whole;
    saddle_index_list lists[2];
    size_t most_played;
    double *scratch[2]; /* one longer than each side */
} double_oracle;

/* Sets scratch[side] to what each action of `side` earns its player against the other's weights. */
static saddle_status find_gains(task *job, const scaled_lp *c, int side, const double *weights,
                                double *const scratch[2]) {
    for (size_t k = 0; k < c->actions[!side]; k++) {
        scratch[!side][k] = side == ROWS ? -weights[k] : weights[k];
    }
    scratch[!side][c->actions[!side]] = 0;
    return (side == ROWS ? dense_multiply : dense_multiply_transposed)(
        job, c->program, scratch[!side], scratch[side]);
}

/* Lists the best of each of `most` runs of actions, if it gains more than `bar`. That needs no
 * sort, and spreads the choice over neighbours that are much alike. */
static void list_leaders(const double *gains, size_t actions, size_t most, double bar,
                         saddle_index_list *list) {
    size_t run = (actions + most - 1) / most;
    for (size_t first = 0; first < actions; first += run) {
        size_t leader = first + vector_argmax(gains + first, size_min(run, actions - first));
        if (gains[leader] > bar) {
            list->indices[list->count++] = leader;
        }
    }
}

static saddle_status double_oracle_new(task *job, const scaled_lp *c, double_oracle *s) {
    *s = (double_oracle){.whole = c, .most_played = SIZE_MAX};
    for (int side = ROWS; side <= COLUMNS; side++) {
        s->lists[side].indices = arena_indices(&job->scratch, c->actions[side]);
        s->scratch[side] = arena_doubles(&job->scratch, c->actions[side] + 1);
    }
    return task_allocated(job);
}

static size_t count_played(const double *weights, size_t actions) {
    size_t played = 0;
    for (size_t k = 0; k < actions; k++) {
        played += weights[k] > 0;
    }
    return played;
}

static void list_guessed(const double *guess, size_t actions, saddle_index_list *list) {
    double total = 0;
    for (size_t k = 0; k < actions; k++) {
        total += larger(guess[k], 0);
    }
    double cutoff = -MARGIN * total / (double)count_played(guess, actions);
    for (size_t k = 0; k < actions; k++) {
        if (guess[k] > cutoff) {
            list->indices[list->count++] = k;
        }
    }
}

/* Lists actions that do better against `weights` than every listed one. */
static saddle_status list_overlooked(task *job, double_oracle *s, int side, strategy_pair weights,
                                     size_t played) {
    const scaled_lp *c = s->whole;
    saddle_index_list *list = &s->lists[side];
    if (list->count == c->actions[side]) {
        return SADDLE_OK;
    }
    TRY(find_gains(job, c, side, weights.of[!side], s->scratch));
    double bar = -HUGE_VAL;
    for (size_t k = 0; k < list->count; k++) {
        bar = larger(bar, s->scratch[side][list->indices[k]]);
    }
    list_leaders(s->scratch[side], c->actions[side], LISTED_PER_PLAYED * (played + 1),
                 bar + CLEAR_LEAD, list);
    return SADDLE_OK;
}

static saddle_status copy_listed(task *job, const double_oracle *s, matrix *listed) {
    *listed = matrix_new(&job->scratch, s->lists[ROWS].count, s->lists[COLUMNS].count);
    TRY(task_allocated(job));
    for (size_t i = 0; i < listed->rows; i++) {
        const double *row = matrix_row(game_a(&s->whole->game), s->lists[ROWS].indices[i]);
        for (size_t j = 0; j < listed->columns; j++) {
            matrix_row(*listed, i)[j] = row[s->lists[COLUMNS].indices[j]];
        }
        TRY(task_spend(job, listed->columns));
    }
    return SADDLE_OK;
}

/* Overwrites `guess` with the equilibrium of the listed actions, if it finds one. */
static saddle_status solve_listed(task *job, const double_oracle *s, strategy_pair guess,
                                  bool *solved) {
    arena_block *mark = job->scratch.top;
    matrix payoffs;
    scaled_lp part;
    strategy_pair start;
    incumbent found;
    TRY(copy_listed(job, s, &payoffs));
    TRY(scaled_lp_init(job, payoffs, &part));
    TRY(scaled_lp_new_pair(job, &part, &start));
    TRY(scaled_lp_new_pair(job, &part, &found.pair));
    incumbent_start(&part, &found);
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < s->lists[side].count; k++) {
            start.of[side][k] = guess.of[side][s->lists[side].indices[k]];
        }
    }
    TRY(found.certified ? SADDLE_OK : simplex_solve(job, &part, start, &found));
    *solved = found.certified;
    for (int side = ROWS; *solved && side <= COLUMNS; side++) {
        memset(guess.of[side], 0, s->whole->actions[side] * sizeof(double));
        for (size_t k = 0; k < s->lists[side].count; k++) {
            guess.of[side][s->lists[side].indices[k]] = found.pair.of[side][k];
        }
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static double listed_share(const double_oracle *s) {
    return (double)(s->lists[ROWS].count * s->lists[COLUMNS].count) /
           (double)(s->whole->actions[ROWS] * s->whole->actions[COLUMNS]);
}

static saddle_status grow_until_solved(task *job, double_oracle *s, strategy_pair guess,
                                       incumbent *best) {
    double share = listed_share(s);
    double spent = share;
    while (share <= WORTHWHILE_SHARE && spent <= CELL_BUDGET) {
        bool solved = false;
        TRY(solve_listed(job, s, guess, &solved));
        size_t played = count_played(guess.of[ROWS], s->whole->actions[ROWS]);
        if (!solved || played > s->most_played) {
            break;
        }
        TRY(list_overlooked(job, s, ROWS, guess, played));
        TRY(list_overlooked(job, s, COLUMNS, guess, played));
        if (listed_share(s) == share) {
            return incumbent_offer(job, s->whole, guess, best);
        }
        share = listed_share(s);
        spent += share;
    }
    return SADDLE_OK;
}

saddle_status double_oracle_from_uniform(task *job, const scaled_lp *c, size_t most_played,
                                         strategy_pair guess, incumbent *best) {
    arena_block *mark = job->scratch.top;
    double_oracle s;
    TRY(double_oracle_new(job, c, &s));
    s.most_played = most_played;
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            guess.of[side][k] = 1;
        }
    }
    for (int side = ROWS; side <= COLUMNS; side++) {
        TRY(find_gains(job, c, side, guess.of[!side], s.scratch));
        list_leaders(s.scratch[side], c->actions[side], LISTED_PER_PLAYED * most_played, -HUGE_VAL,
                     &s.lists[side]);
    }
    TRY(grow_until_solved(job, &s, guess, best));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status double_oracle_from_guess(task *job, const scaled_lp *c, strategy_pair guess,
                                       incumbent *best) {
    arena_block *mark = job->scratch.top;
    double_oracle s;
    TRY(double_oracle_new(job, c, &s));
    for (int side = ROWS; side <= COLUMNS; side++) {
        list_guessed(guess.of[side], c->actions[side], &s.lists[side]);
    }
    TRY(grow_until_solved(job, &s, guess, best));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
