#include "core/select/face.h"

#include "core/linalg/dense.h"
#include "core/linalg/vector.h"
#include "core/proof/fair_payoffs.h"
#include "core/resolution/fractions.h"
#include "core/zerosum/zerosum.h"

/* A computed probability is off by some roundings, and is no worse for moving as far. */
static const double TIDY_ERROR = 2e-15;

/* Lists the free actions and then the others, whose weights the eliminated table gives. */
static void read_weights(const fair_game *g, const exchange_table *t, size_t player,
                         optimal_face *face, size_t *positions) {
    size_t lines[2] = {t->cells.rows, t->cells.columns};
    size_t first = fair_label(g, player, 0);
    size_t count = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        size_t axis = pass == 0 ? player : 1 - player;
        for (size_t k = 0; k < lines[axis]; k++) {
            if (g->sign[t->labels[axis][k]] == positive_for(player)) {
                positions[count] = k;
                face->copies[count] = (double)g->copies[t->labels[axis][k]];
                face->playable.indices[count++] = t->labels[axis][k] - first;
            }
        }
    }
    const size_t *actions = face->playable.indices;
    for (size_t b = face->free_count; b < count; b++) {
        double *row = matrix_row(face->constraints, b - face->free_count);
        for (size_t f = 0; f < face->free_count; f++) {
            double cell = player == 0 ? exchange_cell(t, positions[f], positions[b])
                                      : -exchange_cell(t, positions[b], positions[f]);
            row[f] = cell * (t->scales[first + actions[b]] / t->scales[first + actions[f]]);
        }
    }
}

/* Writes what a unit of each free weight gains against `reply`, and how uncertain that is. `sizes`
 * holds the sizes of the constraints that give weights. */
static saddle_status write_slack(task *job, const fair_game *g, size_t player, size_t reply,
                                 const optimal_face *face, matrix sizes, matrix work) {
    double *gains = matrix_row(work, 0);
    double *errors = matrix_row(work, 1);
    double *product = matrix_row(work, 2);
    for (size_t k = 0; k < face->playable.count; k++) {
        gains[k] = fair_gain(g, player, face->playable.indices[k], reply);
        errors[k] = gains[k] == 0 ? 0 : fair_error(g, gains[k]);
    }
    if (sizes.rows > 0) {
        matrix weights = {sizes.rows, sizes.columns, face->constraints.cells};
        TRY(dense_multiply_transposed(job, weights, gains + face->free_count, product));
        vector_add_scaled(gains, 1, product, face->free_count);
        TRY(dense_multiply_transposed(job, sizes, errors + face->free_count, product));
        vector_add_scaled(errors, 1, product, face->free_count);
    }
    return task_spend(job, 4 * face->playable.count);
}

/* Adds that the player gains at least 0 against each reply, unless z ≥ 0 already ensures more. */
static saddle_status add_slacks(task *job, const fair_game *g, size_t player,
                                saddle_index_list replies, optimal_face *face) {
    size_t count = face->free_count;
    arena_block *mark = job->scratch.top;
    matrix sizes = matrix_new(&job->scratch, face->constraints.rows, count);
    matrix work = matrix_new(&job->scratch, 3, face->playable.count);
    TRY(task_allocated(job));
    for (size_t k = 0; k < sizes.rows * count; k++) {
        sizes.cells[k] = fabs(face->constraints.cells[k]);
    }
    for (size_t k = 0; k < replies.count; k++) {
        TRY(write_slack(job, g, player, replies.indices[k], face, sizes, work));
        double *row = matrix_row(face->constraints, face->constraints.rows);
        double scale = unit_scale(vector_magnitude(work.cells, count));
#pragma omp simd
        for (size_t f = 0; f < count; f++) {
            row[f] = fabs(work.cells[f]) <= matrix_row(work, 1)[f] ? 0 : scale * work.cells[f];
        }
        face_keep_constraint(face, replies.indices[k], scale * (g->scale / FAIR_SCALE));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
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
    TRY(game.rows > 0 ? zerosum_near_saddle_point(job, game, multipliers, z) : SADDLE_OK);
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
    face_complete(face, z);
    TRY(vector_to_distribution(z, face->playable.count) ? SADDLE_OK : OUTCOME_GAVE_UP);
    face_tidy(face, z);
    return SADDLE_OK;
}

saddle_status face_describe(task *job, const fair_game *g, const exchange_table *t, size_t player,
                            optimal_face *face) {
    saddle_index_list replies;
    TRY(fair_game_list(job, g, 1 - player, positive_for(player), &replies));
    face->free_count = 0;
    for (size_t k = 0; k < face->playable.count; k++) {
        face->free_count += g->sign[t->labels[player][k]] == positive_for(player);
    }
    size_t *positions = arena_indices(&job->scratch, face->playable.count);
    TRY(face_new_constraints(job, replies.count, face));
    if (face->free_count == 0) {
        return OUTCOME_GAVE_UP;
    }
    read_weights(g, t, player, face, positions);
    TRY(add_slacks(job, g, player, replies, face));
    return find_interior(job, g->tie, face);
}

void face_tidy(const optimal_face *face, double *weights) {
    for (size_t k = 0; k < face->playable.count; k++) {
        weights[k] = fraction_tidy(weights[k], TIDY_ERROR * weights[k]);
    }
}
