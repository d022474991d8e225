#include "core/approx/bound.h"

#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

/* One player's payoffs, as sign · cells[action · own_stride + reply · other_stride]. */
typedef struct {
    const double *cells;
    double sign;
    size_t own_stride, other_stride;
    size_t actions, replies;
    const double *own, *other;
} player;

/* A sum of `count` rounded products is off by at most (count + 2)·ε/2 of the sum of their sizes.
 * Eight times that also covers the rounding of the measured ε, which compares two such sums. */
static long double summation_error(size_t count) {
    return 4 * (long double)(count + 2) * DBL_EPSILON;
}

/* Each action's lead over one played action is enclosed by its own terms, so that neither an
 * offset nor a penalty in an action that is far behind widens the bound. */
static saddle_status bound_player(task *job, player who, size_t *support, long double *shortfall) {
    vector_support(who.own, who.actions, support);
    const double *reference = who.cells + support[0] * who.own_stride;
    size_t size = vector_support(who.other, who.replies, support);
    long double best = 0;
    long double worst_played = 0;
    for (size_t action = 0; action < who.actions; action++) {
        const double *payoffs = who.cells + action * who.own_stride;
        long double lead = 0;
        long double error = 0;
        for (size_t k = 0; k < size; k++) {
            size_t at = support[k] * who.other_stride;
            long double term = ((long double)payoffs[at] - reference[at]) * who.other[support[k]];
            lead += term;
            error += fabsl(term);
        }
        lead *= who.sign;
        error *= summation_error(size);
        best = lead + error > best ? lead + error : best;
        if (who.own[action] > 0 && lead - error < worst_played) {
            worst_played = lead - error;
        }
        TRY(task_spend(job, size));
    }
    *shortfall = best - worst_played;
    return SADDLE_OK;
}

saddle_status bound_shortfalls(task *job, const saddle_game *game, const saddle_profile *profile,
                               long double shortfalls[2]) {
    size_t m = game->rows;
    size_t n = game->columns;
    size_t *support = arena_indices(&job->scratch, size_max(m, n));
    TRY(task_allocated(job));
    player first = {game->a, 1, n, 1, m, n, profile->p, profile->q};
    player second = {game_b(game).cells, game_b_sign(game), 1, n, n, m, profile->q, profile->p};
    TRY(bound_player(job, first, support, &shortfalls[0]));
    return bound_player(job, second, support, &shortfalls[1]);
}

/* (t + δ) / (d · mix), where `mix` is the opponent's strategy in the zero-sum game, on the lines
 * from `first` on. Two actions are compared, each through a rounded Z and a rounded E/2. */
static long double through_lines(const centred_game *game, const transform *map, size_t first,
                                 size_t count, const double *mix, const double *reweighted,
                                 long double shortfall) {
    long double mean_factor = 0;
    long double mean_size = 0;
    for (size_t k = 0; k < count; k++) {
        mean_factor += (long double)map->factor[first + k] * mix[k];
        /* DBL_MIN stands for a probability that underflowed. */
        mean_size += ((long double)reweighted[k] + DBL_MIN) * game->size[first + k];
    }
    long double lead = map->distance + shortfall + 3 * (long double)transform_rounding(game, map);
    long double exact = lead / mean_factor / game->scale;
    /* Reweighting rounds each probability, and two payoffs differ by up to twice a line's size. */
    return exact + summation_error(count) * (exact + 2 * mean_size);
}

void bound_through_transform(const centred_game *game, const transform *map,
                             const saddle_profile *saddle_point, const saddle_profile *profile,
                             long double shortfalls[2]) {
    shortfalls[0] = through_lines(game, map, game->rows, game->columns, saddle_point->q, profile->q,
                                  shortfalls[0]);
    shortfalls[1] =
        through_lines(game, map, 0, game->rows, saddle_point->p, profile->p, shortfalls[1]);
}

double bound_as_double(const long double shortfalls[2]) {
    long double most = shortfalls[0] > shortfalls[1] ? shortfalls[0] : shortfalls[1];
    double rounded = (double)most;
    return rounded < most ? nextafter(rounded, INFINITY) : rounded;
}
