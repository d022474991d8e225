#include "tests/support/benchmark_games.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum {
    TRAITS = 20
};

/* What a payoff may depend on. */
typedef struct {
    random_stream *stream;
    size_t i, j, order;
    double x, y;                /* i and j as points of [0, 1] */
    const double *row, *column; /* TRAITS standard normal numbers for action i, and for action j */
    double parameter;           /* in [0, 1), and the same for the whole game */
    const double *cells;        /* the rows so far */
} position;

static double uniform(const position *at) {
    return random_uniform(at->stream);
}

static double draw_normal(random_stream *stream) {
    double radius = sqrt(-2 * log(1 - random_uniform(stream)));
    return radius * cos(2 * M_PI * random_uniform(stream));
}

static double sign_of(double x) {
    return (x > 0) - (x < 0);
}

static double tournament(const position *at) {
    if (at->j <= at->i) {
        return 0 - at->cells[at->j * at->order + at->i];
    }
    return uniform(at) < 0.5 ? 1 : -1;
}

static double cauchy(const position *at) {
    return tan(M_PI * (uniform(at) - 0.5));
}

static double lognormal(const position *at) {
    return exp(2 * draw_normal(at->stream));
}

static double badly_scaled(const position *at) {
    return draw_normal(at->stream) * exp(2 * at->row[0] + 2 * at->column[1]);
}

static double huge_payoffs(const position *at) {
    double draw = uniform(at);
    return draw < 0.00125 ? 1e9 : draw < 0.0025 ? -1e12 : floor(19 * uniform(at)) - 9;
}

/* Win rates from a rating and two cyclic components (Balduzzi et al., 2018). */
static double elo_with_cycles(const position *at) {
    const double *r = at->row;
    const double *c = at->column;
    double cycles = r[1] * c[2] - r[2] * c[1] + r[3] * c[4] - r[4] * c[3];
    return 1 / (1 + exp(c[0] - r[0] - cycles));
}

static double rounded_rank_20(const position *at) {
    double sum = 0;
    for (size_t k = 0; k < TRAITS; k++) {
        sum += at->row[k] * at->column[(k + 1) % TRAITS];
    }
    return (float)sum;
}

static double identity_plus_ones(const position *at) {
    return at->i == at->j || uniform(at) < 0.005;
}

static double banded(const position *at) {
    return at->i <= at->j + 10 && at->j <= at->i + 10 ? uniform(at) : 0;
}

static double dominant_diagonal(const position *at) {
    return uniform(at) + (at->i == at->j ? (double)at->order / 10 : 0);
}

static double narrow_kernel(const position *at) {
    double distance = (at->x - at->y) / (0.009 + 0.002 * at->parameter);
    return exp(-distance * distance);
}

static double wide_kernel(const position *at) {
    return 1 / (1 + (20 + 20 * at->parameter) * (at->x - at->y) * (at->x - at->y));
}

/* The higher bid takes the prize, and each pays their own bid to the other. */
static double all_pay_auction(const position *at) {
    return (0.45 + 0.04 * at->parameter) * sign_of(at->x - at->y) - at->x + at->y;
}

/* Each fires one silent shot, the second with an aim that grows as a power of the time. */
static double silent_duel(const position *at) {
    double aim = pow(at->y, 1 + at->parameter);
    return at->x - aim - sign_of(at->x - at->y) * at->x * aim;
}

static double distance_apart(const position *at) {
    return hypot(at->row[0] - at->column[0], at->row[1] - at->column[1]);
}

/* The searcher finds a hider near the place searched. */
static double search_in_the_plane(const position *at) {
    return distance_apart(at) < 0.4;
}

/* The chance of capture falls with the distance. */
static double pursuit(const position *at) {
    return exp(-distance_apart(at));
}

/* Each patrol guards about 1% of the targets. An attack elsewhere costs the target's worth. */
static double security(const position *at) {
    return at->i == at->j || uniform(at) < 0.01 ? 0 : -exp(at->column[0] / 4);
}

/* Hofstadter's Undercut: the higher number wins the difference, but loses the sum by just one. */
static double undercut(const position *at) {
    double lead = (double)at->i - (double)at->j;
    double sum = (double)(at->i + at->j + 2) * (1 + at->parameter);
    return (fabs(lead) == 1 ? -lead * sum : lead) / (double)at->order;
}

static test_game normal_matrix(random_stream *stream, size_t rows, size_t columns) {
    test_game game = game_blank(rows, columns, false);
    for (size_t k = 0; k < rows * columns; k++) {
        game.a[k] = draw_normal(stream);
    }
    return game;
}

/* U·diag(k^−1.5)·V for normal U and V, whose singular values decay at about that rate. */
static test_game decaying_spectrum(random_stream *stream, size_t order) {
    test_game left = normal_matrix(stream, order, order);
    test_game right = normal_matrix(stream, order, order);
    test_game game = game_blank(order, order, false);
    int n = (int)order;
    for (size_t k = 0; k < order; k++) {
        cblas_dscal(n, pow((double)k + 1, -1.5), right.a + k * order, 1);
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, left.a, n, right.a, n, 0,
                game.a, n);
    game_free(&left);
    game_free(&right);
    return game;
}

static test_game tabulate(random_stream *stream, size_t order, double (*payoff)(const position *)) {
    test_game game = game_blank(order, order, false);
    test_game traits = normal_matrix(stream, order, TRAITS);
    position at = {stream, .order = order, .parameter = random_uniform(stream), .cells = game.a};
    for (size_t cell = 0; cell < order * order; cell++) {
        at.i = cell / order;
        at.j = cell % order;
        at.x = (double)at.i / (double)(order - 1);
        at.y = (double)at.j / (double)(order - 1);
        at.row = traits.a + at.i * TRAITS;
        at.column = traits.a + at.j * TRAITS;
        game.a[cell] = payoff(&at);
    }
    game_free(&traits);
    return game;
}

/* Each has a payoff function, a function for the whole game, or else a family. */
static const struct {
    const char *name;
    double (*payoff)(const position *at);
    test_game (*whole)(random_stream *stream, size_t order);
    game_family family;
} KINDS[] = {
    {"uniform", .family = FAMILY_UNIFORM},
    {"ties", .family = FAMILY_TIED},
    {"tournament", .payoff = tournament},
    {"duplicate actions", .family = FAMILY_DUPLICATES},
    {"Cauchy", .payoff = cauchy},
    {"lognormal", .payoff = lognormal},
    {"badly scaled", .payoff = badly_scaled},
    {"huge payoffs", .payoff = huge_payoffs},
    {"Elo with cycles", .payoff = elo_with_cycles},
    {"rank 20, rounded", .payoff = rounded_rank_20},
    {"decaying spectrum", .whole = decaying_spectrum},
    {"sparse", .family = FAMILY_SPARSE},
    {"identity plus ones", .payoff = identity_plus_ones},
    {"banded", .payoff = banded},
    {"dominant diagonal", .payoff = dominant_diagonal},
    {"narrow kernel", .payoff = narrow_kernel},
    {"wide kernel", .payoff = wide_kernel},
    {"all-pay auction", .payoff = all_pay_auction},
    {"silent duel", .payoff = silent_duel},
    {"pursuit", .payoff = pursuit},
    {"search", .payoff = search_in_the_plane},
    {"security", .payoff = security},
    {"Blotto", .family = FAMILY_BLOTTO},
    {"Undercut", .payoff = undercut},
};

size_t benchmark_kind_count(void) {
    return sizeof KINDS / sizeof *KINDS;
}

const char *benchmark_kind_name(size_t kind) {
    return KINDS[kind].name;
}

size_t benchmark_kind_named(const char *name) {
    size_t kind = 0;
    while (strcmp(KINDS[kind].name, name) != 0) {
        kind++;
    }
    return kind;
}

test_game game_benchmark(size_t kind, size_t order, uint64_t seed) {
    random_stream stream = {seed};
    if (KINDS[kind].payoff) {
        return tabulate(&stream, order, KINDS[kind].payoff);
    }
    return KINDS[kind].whole ? KINDS[kind].whole(&stream, order)
                             : game_zero_sum(&stream, KINDS[kind].family, order, order);
}
