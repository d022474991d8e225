#include "tests/support/hard_games.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <stdlib.h>

enum {
    LARGEST_RANKING_STEP = 10
};

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory) {
        abort();
    }
    return memory;
}

/* Box and Muller's pair is a radius and an angle; turning the angle sets the correlation. */
static void draw_normal_pair(random_stream *stream, double correlation, double *x, double *y) {
    double radius = sqrt(-2 * log(1 - random_uniform(stream)));
    double angle = 2 * M_PI * random_uniform(stream);
    *x = radius * cos(angle);
    *y = radius * cos(angle + acos(correlation));
}

/* Player 1's share of a prize that goes to the larger number. */
static double share_won(size_t first, size_t second) {
    return first == second ? 0.5 : first > second;
}

/* Lists, one after another, the ascending choices of `picked` numbers below `bound`. */
static size_t *list_subsets(size_t bound, size_t picked, size_t *count) {
    *count = 1;
    for (size_t k = 0; k < picked; k++) {
        *count = *count * (bound - k) / (k + 1);
    }
    size_t *subsets = allocate(*count * picked, sizeof(size_t));
    for (size_t k = 0; k < picked; k++) {
        subsets[k] = k;
    }
    for (size_t index = 1; index < *count; index++) {
        size_t *next = subsets + index * picked;
        const size_t *last = next - picked;
        size_t raised = 0;
        while (raised + 1 < picked && last[raised] + 1 == last[raised + 1]) {
            raised++;
        }
        for (size_t k = 0; k < picked; k++) {
            next[k] = k < raised ? k : last[k] + (k == raised);
        }
    }
    return subsets;
}

test_game game_correlated(random_stream *stream, size_t rows, size_t columns, double correlation) {
    test_game game = game_blank(rows, columns, true);
    for (size_t k = 0; k < rows * columns; k++) {
        draw_normal_pair(stream, correlation, game.a + k, game.b + k);
    }
    return game;
}

test_game game_of_many_sizes(random_stream *stream, size_t order, size_t decades) {
    test_game game = game_correlated(stream, order, order, -0.9);
    for (size_t k = 0; k < order * order; k++) {
        game.a[k] *= pow(10, (double)random_below(stream, decades));
        game.b[k] *= pow(10, (double)random_below(stream, decades));
    }
    return game;
}

test_game game_opposed_ties(random_stream *stream, size_t rows, size_t columns, size_t choices) {
    test_game game = game_blank(rows, columns, true);
    for (size_t k = 0; k < rows * columns; k++) {
        size_t own = random_below(stream, choices);
        bool agrees = own + 1 < choices && random_below(stream, 4) == 0;
        game.a[k] = (double)own;
        game.b[k] = (double)(agrees ? random_below(stream, choices) : choices - 1 - own);
    }
    return game;
}

/* An action is a choice of hills − 1 dividers among the places for troops and dividers. */
static size_t troops_on(const size_t *dividers, size_t hill, size_t hills, size_t troops) {
    size_t end = hill + 1 < hills ? dividers[hill] : troops + hills - 1;
    return hill > 0 ? end - dividers[hill - 1] - 1 : end;
}

test_game game_blotto(random_stream *stream, size_t hills, size_t troops, double mean,
                      double correlation) {
    size_t count = 0;
    size_t *actions = list_subsets(troops + hills - 1, hills - 1, &count);
    test_game game = game_blank(count, count, true);
    for (size_t hill = 0; hill < hills; hill++) {
        double worth[2];
        draw_normal_pair(stream, correlation, &worth[0], &worth[1]);
        for (size_t k = 0; k < count * count; k++) {
            double share =
                share_won(troops_on(actions + k / count * (hills - 1), hill, hills, troops),
                          troops_on(actions + k % count * (hills - 1), hill, hills, troops));
            game.a[k] += (mean + worth[0]) * share;
            game.b[k] += (mean + worth[1]) * (1 - share);
        }
    }
    free(actions);
    return game;
}

/* Totals of random steps, from `first` on. */
static size_t *draw_ladder(random_stream *stream, size_t count, size_t first) {
    size_t *ladder = allocate(count, sizeof(size_t));
    ladder[0] = first;
    for (size_t k = 1; k < count; k++) {
        ladder[k] = ladder[k - 1] + 1 + random_below(stream, LARGEST_RANKING_STEP);
    }
    return ladder;
}

test_game game_ranking(random_stream *stream, size_t efforts) {
    size_t *scores[2];
    size_t *costs[2];
    for (size_t player = 0; player < 2; player++) {
        scores[player] = draw_ladder(stream, efforts, random_below(stream, LARGEST_RANKING_STEP));
        costs[player] = draw_ladder(stream, efforts, 0);
    }
    test_game game = game_blank(efforts, efforts, true);
    double prize = (double)(efforts * LARGEST_RANKING_STEP);
    for (size_t i = 0; i < efforts; i++) {
        for (size_t j = 0; j < efforts; j++) {
            double share = share_won(scores[0][i], scores[1][j]);
            game.a[i * efforts + j] = share - (double)costs[0][i] / prize;
            game.b[i * efforts + j] = 1 - share - (double)costs[1][j] / prize;
        }
    }
    for (size_t player = 0; player < 2; player++) {
        free(scores[player]);
        free(costs[player]);
    }
    return game;
}

/* The first `cycle` actions beat one another in a ring. The rest form games of matching pennies,
 * in which `mismatch` is 1 for the player who wants to differ. */
static double sgc_payoff(size_t own, size_t other, size_t cycle, size_t mismatch) {
    if (own >= cycle) {
        return other >= cycle && ((own - cycle) ^ mismatch) == other - cycle ? 0.75 : 0;
    }
    if (other >= cycle || other == (own + 1) % cycle) {
        return 0.5;
    }
    return own == (other + 1) % cycle ? 1 : 0.75;
}

test_game game_sgc(size_t k) {
    size_t count = 4 * k - 1;
    test_game game = game_blank(count, count, true);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++) {
            game.a[i * count + j] = sgc_payoff(i, j, 2 * k - 1, 0);
            game.b[i * count + j] = sgc_payoff(j, i, 2 * k - 1, 1);
        }
    }
    return game;
}

test_game game_tournament(random_stream *stream, size_t nodes, size_t picked) {
    bool *beats = allocate(nodes * nodes, sizeof(bool));
    for (size_t i = 0; i < nodes; i++) {
        for (size_t k = 0; k < i; k++) {
            beats[random_below(stream, 2) ? i * nodes + k : k * nodes + i] = true;
        }
    }
    size_t count = 0;
    size_t *sets = list_subsets(nodes, picked, &count);
    test_game game = game_blank(nodes, count, true);
    for (size_t i = 0; i < nodes; i++) {
        for (size_t j = 0; j < count; j++) {
            size_t beaten = 0;
            for (size_t k = j * picked; k < (j + 1) * picked; k++) {
                beaten += beats[i * nodes + sets[k]];
                game.b[i * count + j] += sets[k] == i;
            }
            game.a[i * count + j] = beaten == picked;
        }
    }
    free(sets);
    free(beats);
    return game;
}

test_game game_unit_vector(random_stream *stream, size_t actions) {
    test_game game = game_blank(actions, actions, true);
    for (size_t k = 0; k < actions * actions; k++) {
        game.b[k] = random_uniform(stream);
    }
    for (size_t j = 0; j < actions; j++) {
        size_t row = random_below(stream, actions);
        for (size_t tried = 0;
             tried < actions && vector_argmax(game.b + row * actions, actions) == j; tried++) {
            row = (row + 1) % actions;
        }
        game.a[row * actions + j] = 1;
    }
    return game;
}
