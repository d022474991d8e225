#include "tests/support/awkward_games.h"

#include <math.h>

typedef struct {
    random_stream *stream;
    size_t i, j, rows, columns;
    double x, y;           /* i and j as points of (0, 1) */
    double of_row, of_col; /* uniform numbers shared by the row, and by the column */
} place;

static double noise(const place *at) {
    return random_uniform(at->stream);
}

static bool is_rare(const place *at) {
    return random_below(at->stream, at->rows * at->columns / 4 + 2) == 0;
}

static double penalties_1e30(const place *at) {
    return is_rare(at) ? (noise(at) < 0.5 ? 1e30 : -1e30) : noise(at);
}

static double penalties_1e300(const place *at) {
    return is_rare(at) ? -1e300 : noise(at);
}

static double tied_penalties(const place *at) {
    return is_rare(at) ? (noise(at) < 0.3 ? 1e15 : -1e9) : floor(4 * noise(at));
}

static double many_penalties(const place *at) {
    double draw = noise(at);
    return draw < 0.5 / (double)at->columns ? -1e12 : draw > 0.998 ? 1e9 : noise(at);
}

static double scattered_penalties(const place *at) {
    return noise(at) < 0.01 ? -1e9 : floor(200 * noise(at)) - 100;
}

static double forbidden_diagonal(const place *at) {
    return at->i == at->j ? -1e12 : noise(at);
}

static double log_uniform(const place *at) {
    return (noise(at) < 0.5 ? 1 : -1) * pow(10, 16 * noise(at) - 8);
}

static double scaled_actions(const place *at) {
    return (noise(at) - 0.5) * pow(10, 8 * at->of_row + 8 * at->of_col);
}

static double heavy_tailed(const place *at) {
    return tan(M_PI * (noise(at) - 0.5));
}

static double graded_diagonal(const place *at) {
    return at->i % at->columns == at->j % at->rows ? pow(10, 12 * at->of_row) : 0;
}

static double hilbert(const place *at) {
    return ((at->i + at->j) % 2 ? -1.0 : 1.0) / (double)(at->i + at->j + 1);
}

static double hide_and_seek(const place *at) {
    return exp(-40 * (at->x - at->y) * (at->x - at->y));
}

static double guessing(const place *at) {
    return 1 / (1 + 5 * (at->x - at->y) * (at->x - at->y));
}

static double distance(const place *at) {
    return fabs((double)at->i - (double)at->j);
}

static double silent_duel(const place *at) {
    return at->x - at->y + at->x * at->y * ((at->x > at->y) - (at->x < at->y));
}

static double cyclic(const place *at) {
    return (at->j == (at->i + 1) % at->columns) - (at->i == (at->j + 1) % at->rows);
}

static double undercut(const place *at) {
    double lead = (double)at->i - (double)at->j;
    return fabs(lead) == 1 ? -lead * (double)(at->i + at->j + 2) : lead;
}

static double sparse_binary(const place *at) {
    return at->i % at->columns == at->j % at->rows || noise(at) < 2 / (double)at->columns;
}

static double near_twins(const place *at) {
    size_t row_kind = at->i / 2;
    size_t column_kind = at->j / 2;
    random_stream shared = {row_kind * 1000003 + column_kind};
    return random_uniform(&shared) + 1e-13 * noise(at);
}

static double rank_one_and_dust(const place *at) {
    return (at->of_row - 0.5) * (at->of_col - 0.5) + 1e-12 * noise(at);
}

static double additive_and_dust(const place *at) {
    return floor(3 * at->of_row) + floor(3 * at->of_col) + 1e-10 * noise(at);
}

static double largest_doubles(const place *at) {
    return 1.7e308 * (2 * noise(at) - 1);
}

static double subnormal(const place *at) {
    return 5e-324 * floor(100 * noise(at));
}

#define KIND(cell)                                                                                 \
    { #cell, cell }

static const struct {
    const char *name;
    double (*cell)(const place *at);
} kinds[] = {
    KIND(penalties_1e30),    KIND(penalties_1e300),     KIND(tied_penalties),
    KIND(many_penalties),    KIND(forbidden_diagonal),  KIND(log_uniform),
    KIND(scaled_actions),    KIND(heavy_tailed),        KIND(graded_diagonal),
    KIND(hilbert),           KIND(hide_and_seek),       KIND(guessing),
    KIND(distance),          KIND(silent_duel),         KIND(cyclic),
    KIND(undercut),          KIND(sparse_binary),       KIND(near_twins),
    KIND(rank_one_and_dust), KIND(additive_and_dust),   KIND(largest_doubles),
    KIND(subnormal),         KIND(scattered_penalties),
};

size_t awkward_count(void) {
    return sizeof kinds / sizeof *kinds;
}

const char *awkward_name(size_t kind) {
    return kinds[kind].name;
}

test_game game_awkward(random_stream *stream, size_t kind, size_t rows, size_t columns) {
    test_game game = game_blank(rows, columns, false);
    uint64_t column_seed = random_bits(stream);
    place at = {.stream = stream, .rows = rows, .columns = columns};
    for (at.i = 0; at.i < rows; at.i++) {
        random_stream column_stream = {column_seed};
        at.x = ((double)at.i + 0.5) / (double)rows;
        at.of_row = random_uniform(stream);
        for (at.j = 0; at.j < columns; at.j++) {
            at.y = ((double)at.j + 0.5) / (double)columns;
            at.of_col = random_uniform(&column_stream);
            game.a[at.i * columns + at.j] = kinds[kind].cell(&at);
        }
    }
    return game;
}

test_game game_of_outliers(random_stream *stream, size_t order, double gain, double loss) {
    test_game game = game_blank(order, order, false);
    for (size_t k = 0; k < order * order; k++) {
        size_t draw = random_below(stream, order);
        game.a[k] = draw == 0 ? gain : draw == 1 ? -loss : (double)random_below(stream, 19) - 9;
    }
    return game;
}
