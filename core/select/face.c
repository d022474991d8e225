#include "core/select/face.h"

#include "core/base/random.h"
#include "core/linalg/dense.h"
#include "core/linalg/vector.h"
#include "core/select/exchange.h"
#include "core/select/partition.h"
#include "core/zerosum/zerosum.h"

#include <string.h>

/* Whether a square block has no null vectors but the two strategies, which a block of ones then
 * fills. One LU factorisation is many times faster than the exchanges that it spares most games. */
static saddle_status test_single_point(task *job, const fair_game *g,
                                       const saddle_index_list playable[2], bool *single) {
    size_t order = playable[0].count;
    *single = order == playable[1].count;
    if (!*single || order == 1) {
        return SADDLE_OK;
    }
    arena_block *mark = job->scratch.top;
    matrix block;
    double *scales[2];
    double *probe = arena_doubles(&job->scratch, order);
    TRY(exchange_load(job, g, playable, &block, scales));
    random_stream stream = {0};
    for (size_t k = 0; k < order; k++) {
        probe[k] = 2 * random_uniform(&stream) - 1;
    }
    double share = 1 / (double)order;
#pragma omp simd
    for (size_t k = 0; k < order * order; k++) {
        block.cells[k] += share;
    }
    dense_lu lu;
    saddle_status status = dense_lu_factor(job, block, &lu);
    TRY(status == SADDLE_OK ? dense_lu_solve_transposed(job, &lu, probe)
                            : ignoring_failure(status));
    double error =
        g->tie + g->floor * vector_magnitude(scales[0], order) * vector_magnitude(scales[1], order);
    *single = status == SADDLE_OK && SIGNIFICANCE * error * vector_magnitude(probe, order) < 1;
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* Lists the free actions and then the others, whose weights the eliminated table gives. */
static void read_weights(const fair_game *g, const exchange_table *t, size_t player,
                         optimal_face *face, size_t *positions) {
    size_t lines[2] = {t->cells.rows, t->cells.columns};
    size_t first = fair_label(g, player, 0);
    size_t count = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        size_t axis = pass == 0 ? player : 1 - player;
        face->free_count = count;
        for (size_t k = 0; k < lines[axis]; k++) {
            if (g->sign[t->labels[axis][k]] == positive_for(player)) {
                positions[count] = k;
                face->copies[count] = (double)g->copies[t->labels[axis][k]];
                face->playable.indices[count++] = t->labels[axis][k] - first;
            }
        }
    }
    const size_t *actions = face->playable.indices;
    face->constraints.rows = count - face->free_count;
    for (size_t b = face->free_count; b < count; b++) {
        double *row = matrix_row(face->constraints, b - face->free_count);
        for (size_t f = 0; f < face->free_count; f++) {
            double cell = player == 0 ? exchange_cell(t, positions[f], positions[b])
                                      : -exchange_cell(t, positions[b], positions[f]);
            row[f] = cell * (t->scales[first + actions[b]] / t->scales[first + actions[f]]);
        }
    }
}

/* Adds that the player gains at least 0 against `reply`, unless z ≥ 0 already ensures more. */
VECTORISED static void add_slack(const fair_game *g, size_t player, size_t reply,
                                 optimal_face *face, double *errors) {
    size_t count = face->free_count;
    double *row = matrix_row(face->constraints, face->constraints.rows);
    for (size_t k = 0; k < face->playable.count; k++) {
        double gain = fair_gain(g, player, face->playable.indices[k], reply);
        double error = gain == 0 ? 0 : fair_error(g, gain);
        if (k < count) {
            row[k] = gain;
            errors[k] = error;
        }
        if (k < count || gain == 0) {
            continue;
        }
        const double *weights = matrix_row(face->constraints, k - count);
#pragma omp simd
        for (size_t f = 0; f < count; f++) {
            row[f] += gain * weights[f];
            errors[f] = larger(errors[f], error * fabs(weights[f]));
        }
    }
    double scale = unit_scale(vector_magnitude(row, count));
    for (size_t f = 0; f < count; f++) {
        row[f] = fabs(row[f]) <= errors[f] ? 0 : scale * row[f];
    }
    double low = 0;
    double high = 0;
    bool implied = vector_range(row, count, &low, &high) == 0 && low >= 0 && high > 0;
    face->constraints.rows += !implied;
}

/* The free weights that leave the most room in every constraint solve a game. Raising them all by
 * too little to use that room up makes them positive too. */
static saddle_status find_interior(task *job, double tie, optimal_face *face) {
    double *z = face->interior;
    arena_block *mark = job->scratch.top;
    matrix game = matrix_new(&job->scratch, face->constraints.rows, face->free_count);
    double *multipliers = arena_doubles(&job->scratch, game.rows);
    double *scales = arena_doubles(&job->scratch, game.columns);
    TRY(task_allocated(job));
    vector_add_scaled(game.cells, -1, face->constraints.cells, game.rows * game.columns);
    TRY(equilibrate(job, game, multipliers, scales));
    TRY(game.rows > 0 ? zerosum_saddle_point(job, game, multipliers, z) : SADDLE_OK);
    double rise = 1;
    for (size_t k = 0; k < game.rows; k++) {
        const double *row = matrix_row(game, k);
        double size = 0;
        for (size_t f = 0; f < game.columns; f++) {
            size += fabs(row[f]) * z[f];
        }
        double room = -vector_dot(row, z, game.columns);
        if (!(room > tie * size)) {
            return OUTCOME_GAVE_UP;
        }
        /* No equilibrated cell is above 2. */
        rise = smaller(rise, room / 4 / (double)game.columns);
    }
    for (size_t f = 0; f < game.columns; f++) {
        z[f] = (z[f] + rise) * scales[f];
    }
    arena_rewind(&job->scratch, mark);
    return face_complete(face, z);
}

static saddle_status describe(task *job, const fair_game *g, const exchange_table *t, size_t player,
                              optimal_face *face) {
    saddle_index_list replies;
    TRY(fair_game_list(job, g, 1 - player, positive_for(player), &replies));
    size_t free_count = 0;
    for (size_t k = 0; k < face->playable.count; k++) {
        free_count += g->sign[t->labels[player][k]] == positive_for(player);
    }
    size_t most = face->playable.count - free_count + replies.count;
    face->constraints = matrix_new(&job->scratch, most, free_count);
    size_t *positions = arena_indices(&job->scratch, face->playable.count);
    double *errors = arena_doubles(&job->scratch, free_count);
    TRY(task_allocated(job));
    if (free_count == 0) {
        return OUTCOME_GAVE_UP;
    }
    read_weights(g, t, player, face, positions);
    for (size_t k = 0; k < replies.count; k++) {
        add_slack(g, player, replies.indices[k], face, errors);
        TRY(task_spend(job, (face->playable.count - free_count + 4) * free_count));
    }
    return find_interior(job, g->tie, face);
}

saddle_status faces_of_point(task *job, const fair_game *g, optimal_face faces[2]) {
    for (size_t player = 0; player < 2; player++) {
        optimal_face *face = &faces[player];
        *face = (optimal_face){.free_count = 1};
        TRY(fair_game_list(job, g, player, positive_for(player), &face->playable));
        face->copies = arena_doubles(&job->scratch, 2 * face->playable.count);
        TRY(task_allocated(job));
        face->interior = face->copies + face->playable.count;
        for (size_t k = 0; k < face->playable.count; k++) {
            size_t label = fair_label(g, player, face->playable.indices[k]);
            face->copies[k] = (double)g->copies[label];
            face->interior[k] = g->weight[label];
        }
    }
    return SADDLE_OK;
}

saddle_status faces_find(task *job, fair_game *g, bool symmetric, optimal_face faces[2]) {
    bool single = !fair_game_is_open(g);
    TRY(single ? SADDLE_OK : partition_decide(job, g));
    TRY(faces_of_point(job, g, faces));
    saddle_index_list playable[2] = {faces[0].playable, faces[1].playable};
    TRY(single ? test_single_point(job, g, playable, &single) : SADDLE_OK);
    if (single) {
        return SADDLE_OK;
    }
    /* The partition's table has been through many exchanges, so the faces come from a new one. */
    exchange_table t;
    TRY(exchange_table_new(job, g, playable, &t));
    TRY(exchange_eliminate(job, &t, g->sign, POSITIVE_FOR_FIRST, POSITIVE_FOR_SECOND));
    TRY(describe(job, g, &t, 0, &faces[0]));
    faces[1] = faces[symmetric ? 0 : 1];
    return symmetric ? SADDLE_OK : describe(job, g, &t, 1, &faces[1]);
}

saddle_status face_complete(const optimal_face *face, double *weights) {
    size_t count = face->free_count;
    for (size_t b = count; b < face->playable.count; b++) {
        weights[b] = vector_dot(matrix_row(face->constraints, b - count), weights, count);
    }
    return vector_to_distribution(weights, face->playable.count) ? SADDLE_OK : OUTCOME_GAVE_UP;
}

void face_spread(const fair_game *g, size_t player, const optimal_face *face, const double *weights,
                 double *strategy) {
    const size_t *original = g->original + fair_label(g, player, 0);
    memset(strategy, 0, fair_actions(g, player) * sizeof(double));
    for (size_t k = 0; k < face->playable.count; k++) {
        strategy[face->playable.indices[k]] = weights[k] / face->copies[k];
    }
    for (size_t k = 0; k < fair_actions(g, player); k++) {
        strategy[k] = strategy[original[k]];
    }
}

bool face_is_unique(const optimal_face *face) {
    return face->free_count == 1 && vector_magnitude(face->copies, face->playable.count) == 1;
}
