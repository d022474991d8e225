/* The maximum cycle mean by Howard's policy iteration (Cochet-Terrasson and others, 1998).
 *
 * Each line follows its worst cell to a partner, and takes the shift that puts
 * that cell at +level (a row) or −level (a column). A cycle of partners raises the level. */
#include "core/approx/cycle_mean.h"

#include "core/approx/scan.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <stdint.h>

/* Random games settle in twenty sweeps, and finely graded ones in hundreds. Stopping early only
 * leaves a larger distance for the engines. */
enum {
    MOST_SWEEPS = 500
};

static const size_t NOBODY = SIZE_MAX;

typedef struct {
    const centred_game *game;
    transform *map;
    extremes found;
    size_t *next;    /* each line's partner; a forest, since every cycle is cut once it is read */
    size_t *visitor; /* the start of the walk that first reached each line */
    size_t *path;
    double level;     /* the largest cycle mean so far, or the lower bound */
    double tolerance; /* an excess over the level that rounding explains */
    double lower_bound;
} policy;

static double line_sign(const centred_game *game, size_t line) {
    return line < game->rows ? 1 : -1;
}

/* False if no cell is beyond the level. */
static bool follow_worst_cells(policy *state) {
    const centred_game *game = state->game;
    bool changed = false;
    for (size_t k = 0; k < game->lines; k++) {
        side s = k < game->rows ? HIGH : LOW;
        if (line_sign(game, k) * state->found.value[s][k] > state->level + state->tolerance) {
            state->next[k] = state->found.partner[s][k];
            changed = true;
        }
    }
    return changed;
}

/* A line's gain is its payoff in its plus cell less that in its minus cell, and the cycle's sum
 * is Σ factor · gain. If no gain is negative, no factors ≥ 1 bring that sum below Σ gain. */
static void read_cycle(policy *state, size_t start) {
    const centred_game *game = state->game;
    long double sum = 0;
    long double least_sum = 0;
    size_t length = 0;
    size_t previous = start;
    do {
        size_t line = state->next[previous];
        double gain = line_sign(game, line) * (centred_payoff(game, line, state->next[line]) -
                                               centred_payoff(game, line, previous));
        sum += gain * state->map->factor[line];
        least_sum += gain >= 0 ? gain : -INFINITY;
        length++;
        previous = line;
    } while (previous != start);
    state->level = larger(state->level, (double)(sum / length));
    state->lower_bound = larger(state->lower_bound, (double)(least_sum / length));
}

static void forget_visits(policy *state) {
    for (size_t k = 0; k < state->game->lines; k++) {
        state->visitor[k] = NOBODY;
    }
}

static void cut_cycles(policy *state) {
    bool any_cycle = false;
    double level = state->level;
    forget_visits(state);
    for (size_t start = 0; start < state->game->lines; start++) {
        size_t line = start;
        while (line != NOBODY && state->visitor[line] == NOBODY) {
            state->visitor[line] = start;
            line = state->next[line];
        }
        if (line != NOBODY && state->visitor[line] == start) {
            read_cycle(state, line);
            state->next[line] = NOBODY;
            any_cycle = true;
        }
    }
    /* Only rounding, summed along a long cycle, can close one that is no better than the level. */
    if (any_cycle && state->level == level) {
        state->tolerance *= 2;
    }
}

/* Sets the shifts from the roots of the forest, which keep theirs, towards its leaves. */
static void tighten_followed_cells(policy *state) {
    const centred_game *game = state->game;
    transform *map = state->map;
    forget_visits(state);
    for (size_t start = 0; start < game->lines; start++) {
        size_t depth = 0;
        for (size_t line = start; state->next[line] != NOBODY && state->visitor[line] == NOBODY;
             line = state->next[line]) {
            state->visitor[line] = start;
            state->path[depth++] = line;
        }
        while (depth > 0) {
            size_t line = state->path[--depth];
            map->shift[line] += transform_cell(game, map, line, state->next[line]) -
                                line_sign(game, line) * state->level;
        }
    }
}

/* u + c with v − c gives the same E. The c that keeps the shifts smallest rounds least. */
static void balance_shifts(const centred_game *game, transform *map) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t k = 0; k < game->lines; k++) {
        low = smaller(low, line_sign(game, k) * map->shift[k]);
        high = larger(high, line_sign(game, k) * map->shift[k]);
    }
    for (size_t k = 0; k < game->lines; k++) {
        map->shift[k] -= line_sign(game, k) * (low + high) / 2;
    }
}

/* Policy iteration leaves each line pressed against one side. Moving it to the middle of its own
 * range cannot raise the distance, and keeps E from favouring one action over another. */
static saddle_status centre_lines(task *job, policy *state, size_t first, size_t end) {
    for (size_t k = first; k < end; k++) {
        state->map->shift[k] += (state->found.value[HIGH][k] + state->found.value[LOW][k]) / 2;
    }
    return scan_extremes(job, state->game, state->map, &state->found);
}

saddle_status cycle_mean_fit_shifts(task *job, const centred_game *game, transform *map,
                                    double *lower_bound) {
    arena_block *mark = job->scratch.top;
    policy state = {
        .game = game,
        .map = map,
        .found = extremes_new(job, game),
        .next = arena_indices(&job->scratch, game->lines),
        .visitor = arena_indices(&job->scratch, game->lines),
        .path = arena_indices(&job->scratch, game->lines),
        .level = *lower_bound,
        .tolerance = transform_rounding(game, map),
        .lower_bound = *lower_bound,
    };
    TRY(task_allocated(job));
    for (size_t k = 0; k < game->lines; k++) {
        state.next[k] = NOBODY;
    }
    TRY(scan_extremes(job, game, map, &state.found));
    for (size_t sweep = 0; sweep < MOST_SWEEPS && follow_worst_cells(&state); sweep++) {
        cut_cycles(&state);
        tighten_followed_cells(&state);
        TRY(scan_extremes(job, game, map, &state.found));
    }
    balance_shifts(game, map);
    TRY(centre_lines(job, &state, 0, game->rows));
    TRY(centre_lines(job, &state, game->rows, game->lines));
    *lower_bound = state.lower_bound;
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
