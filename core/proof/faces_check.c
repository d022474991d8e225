/* The judge in floating point. The basic actions of the two players cut a nonsingular block from
 * the fair game. Its equations correct a point's basic weights, and show how far the doubt in them
 * can move it: a statistical condition estimate, from a few right sides. */
#include "core/base/random.h"
#include "core/linalg/dense.h"
#include "core/linalg/vector.h"
#include "core/proof/faces.h"

#include <string.h>

/* In estimated errors. A quantity between the two is neither a tie nor clearly none. */
static const double MOST_TIE = 4, LEAST_CLEAR = 32;
/* What a described point may be off by, as a share of its sum: well within RANGE_ACCURACY. */
static const double MOST_CORRECTION = 1e-10;

enum {
    /* The first moves the value. Each of the others, which have random signs, underestimates an
     * error by LEAST_CLEAR about once in that many times. */
    PROBES = 4
};

typedef struct {
    const fair_payoffs *fair;
    dense_lu block;
    matrix sides; /* the residuals, then the probes */
    random_stream stream;
    /* Of the point in question: */
    size_t player;
    const optimal_face *own, *other;
    fair_sums sums;
    double *weights, *errors; /* by playable action */
    bool *tied;               /* by reply: whether it is playable */
} judge;

static const size_t *basic_actions(const optimal_face *face) {
    return face->playable.indices + face->free_count;
}

/* A copy of a column need only match in the original rows. */
static saddle_status check_copies(task *job, matrix payoffs, const optimal_face faces[2],
                                  size_t *room) {
    const size_t *original = faces[1].original;
    size_t copied = 0;
    for (size_t j = 0; j < payoffs.columns; j++) {
        room[copied] = j;
        copied += original[j] != j;
    }
    size_t differences = 0;
    for (size_t i = 0; i < payoffs.rows; i++) {
        const double *row = matrix_row(payoffs, i);
        const double *first = matrix_row(payoffs, faces[0].original[i]);
        for (size_t k = 0; k < copied && first == row; k++) {
            differences += row[room[k]] != row[original[room[k]]];
        }
        bool same_bits = first == row || memcmp(row, first, payoffs.columns * sizeof(double)) == 0;
        for (size_t j = 0; j < payoffs.columns && !same_bits; j++) {
            differences += row[j] != first[j];
        }
        TRY(task_spend(job, first == row ? copied : payoffs.columns));
    }
    return differences == 0 ? SADDLE_OK : OUTCOME_GAVE_UP;
}

/* Leaves player 1's sums at the interior point in `sums`. */
static saddle_status find_value(task *job, resolution doubt, const optimal_face faces[2],
                                fair_sums sums, fair_payoffs *fair) {
    size_t at[2];
    for (size_t player = 0; player < 2; player++) {
        saddle_index_list playable = faces[player].playable;
        at[player] = playable.indices[vector_argmax(faces[player].interior, playable.count)];
    }
    fair->origin = FAIR_SCALE * matrix_row(fair->payoffs, at[0])[at[1]];
    TRY(fair_sums_find(job, fair, 0, &faces[0], faces[0].interior, sums));
    for (size_t k = 0; k < faces[1].playable.count; k++) {
        fair->value += faces[1].interior[k] * sums.gains[faces[1].playable.indices[k]];
        fair->stake += faces[1].interior[k] * sums.sizes[faces[1].playable.indices[k]];
    }
    for (size_t j = 0; j < fair->payoffs.columns; j++) {
        sums.gains[j] -= fair->value;
    }
    /* The value is in doubt as the payoffs that make it are. The rounding of a sum grows like the
     * root of its length, and products underflow below DBL_MIN. */
    double rounding = resolution_is_exact(doubt) ? 0 : PAYOFF_ROUNDING;
    fair->share += rounding + DBL_EPSILON * (1 + sqrt((double)faces[0].playable.count) / 2);
    fair->floor = fair->share * fair->stake + 2 * rounding * fabs(fair->origin) +
                  2 * FAIR_SCALE * doubt.hidden + DBL_MIN;
    return SADDLE_OK;
}

static saddle_status factor_block(task *job, const optimal_face faces[2], judge *j) {
    size_t order = face_basic_count(&faces[0]);
    matrix block = matrix_new(&job->scratch, order, order);
    TRY(task_allocated(job));
    const size_t *columns = basic_actions(&faces[1]);
    for (size_t r = 0; r < order; r++) {
        size_t row = basic_actions(&faces[0])[r];
        for (size_t c = 0; c < order; c++) {
            matrix_row(block, r)[c] = fair_term(j->fair, 0, row, columns[c]) - j->fair->value;
        }
        TRY(task_spend(job, order));
    }
    return dense_lu_factor(job, block, &j->block);
}

static void turn_to(judge *j, const optimal_face faces[2], size_t player) {
    j->player = player;
    j->own = &faces[player];
    j->other = &faces[1 - player];
    memset(j->tied, 0, j->other->actions * sizeof(bool));
    for (size_t k = 0; k < j->other->playable.count; k++) {
        j->tied[j->other->playable.indices[k]] = true;
    }
}

/* Brings the gains against the basic replies to 0, and estimates each weight's error. Returns in
 * `drift` the most that any is off, as a share of the weight. */
static saddle_status correct_weights(task *job, judge *j, double *drift) {
    size_t order = face_basic_count(j->own);
    for (size_t b = 0; b < order; b++) {
        size_t reply = basic_actions(j->other)[b];
        uint64_t bits = random_bits(&j->stream);
        j->sides.cells[b] = j->player == 0 ? j->sums.gains[reply] : -j->sums.gains[reply];
        matrix_row(j->sides, 1)[b] = j->fair->floor;
        for (size_t probe = 2; probe <= PROBES; probe++, bits >>= 16) {
            double factor = (bits & 1 ? 1 : -1) * (0.5 + (double)(bits & 0xFFFF) / 0x10000);
            matrix_row(j->sides, probe)[b] = factor * fair_noise(j->fair, j->sums.sizes[reply]);
        }
    }
    TRY(order > 0 ? dense_lu_solve(job, &j->block, j->player == 0, j->sides) : SADDLE_OK);
    bool accurate = true;
    *drift = 0;
    for (size_t b = 0, k = j->own->free_count; b < order; b++, k++) {
        double correction = j->sides.cells[b];
        j->errors[k] = 0;
        for (size_t probe = 1; probe <= PROBES; probe++) {
            j->errors[k] += fabs(matrix_row(j->sides, probe)[b]);
        }
        accurate &= fabs(correction) <= MOST_CORRECTION + MOST_TIE * j->errors[k];
        *drift = larger((fabs(correction) + j->errors[k]) / fabs(j->weights[k]), *drift);
        j->weights[k] -= correction;
    }
    return accurate ? SADDLE_OK : OUTCOME_GAVE_UP;
}

/* Of the corrected point. */
static double gain_against(const judge *j, size_t reply, double *error) {
    double gain = 0;
    double responses[PROBES] = {0};
    for (size_t k = 0, first = j->own->free_count; k < j->own->playable.count; k++) {
        double cell = fair_term(j->fair, j->player, j->own->playable.indices[k], reply) -
                      fair_value(j->fair, j->player);
        gain += j->weights[k] * cell;
        for (size_t probe = 0; probe < PROBES && k >= first; probe++) {
            responses[probe] += matrix_row(j->sides, 1 + probe)[k - first] * cell;
        }
    }
    *error = fair_noise(j->fair, j->sums.sizes[reply]);
    for (size_t probe = 0; probe < PROBES; probe++) {
        *error += fabs(responses[probe]);
    }
    return gain;
}

static saddle_status check_ties(task *job, const judge *j) {
    for (size_t k = 0; k < j->other->free_count; k++) {
        double error = 0;
        double gain = gain_against(j, j->other->playable.indices[k], &error);
        TRY(fabs(gain) <= MOST_TIE * error ? task_spend(job, 4 * j->own->playable.count)
                                           : OUTCOME_GAVE_UP);
    }
    return SADDLE_OK;
}

/* Before the weights are corrected, `drift` is 0 and only what is plainly no lead fails. */
static saddle_status check_leads(task *job, const judge *j, double drift, bool corrected) {
    for (size_t reply = 0; reply < j->other->actions; reply++) {
        double size = j->sums.sizes[reply];
        double error = fair_noise(j->fair, size) + drift * (size + fabs(j->fair->value));
        if (j->tied[j->other->original[reply]] || j->sums.gains[reply] > LEAST_CLEAR * error) {
            continue;
        }
        bool clear = corrected && gain_against(j, reply, &error) > LEAST_CLEAR * error;
        TRY(clear ? task_spend(job, 4 * j->own->playable.count) : OUTCOME_GAVE_UP);
    }
    return SADDLE_OK;
}

/* Given its sums. */
static saddle_status check_interior(task *job, judge *j) {
    double drift = 0;
    memcpy(j->weights, j->own->interior, j->own->playable.count * sizeof(double));
    TRY(correct_weights(job, j, &drift));
    for (size_t k = 0; k < j->own->playable.count; k++) {
        double error = k < j->own->free_count ? 0 : j->errors[k];
        TRY(j->weights[k] > LEAST_CLEAR * error ? SADDLE_OK : OUTCOME_GAVE_UP);
    }
    TRY(check_ties(job, j));
    return check_leads(job, j, drift, true);
}

/* Freivalds's test: constraints that are right at a random point are right everywhere. */
static saddle_status check_constraints(task *job, judge *j) {
    const optimal_face *face = j->own;
    size_t basic = face_basic_count(face);
    for (size_t f = 0; f < face->free_count; f++) {
        j->weights[f] = face->interior[f] * (0.5 + random_uniform(&j->stream));
    }
    face_complete(face, j->weights);
    TRY(fair_sums_find(job, j->fair, j->player, face, j->weights, j->sums));
    double drift = 0;
    TRY(correct_weights(job, j, &drift));
    TRY(check_ties(job, j));
    for (size_t r = basic; r < face->constraints.rows; r++) {
        size_t reply = face->replies[r - basic];
        double stated = vector_dot(matrix_row(face->constraints, r), j->weights, face->free_count);
        double miss = fabs(stated / face->scales[r - basic] - j->sums.gains[reply]);
        double size = j->sums.sizes[reply];
        bool holds = miss <= MOST_CORRECTION * size + MOST_TIE * fair_noise(j->fair, size);
        TRY(holds ? task_spend(job, face->free_count) : OUTCOME_GAVE_UP);
    }
    return SADDLE_OK;
}

static saddle_status check(task *job, resolution doubt, const optimal_face faces[2],
                           fair_payoffs *fair) {
    size_t order = face_basic_count(&faces[0]);
    size_t most = size_max(faces[0].actions, faces[1].actions);
    judge j = {fair, .weights = arena_doubles(&job->scratch, 2 * most + (1 + PROBES) * order)};
    size_t *indices = arena_alloc(&job->scratch, most, sizeof(size_t) + sizeof(bool));
    TRY(fair_sums_new(job, fair, &j.sums));
    j.errors = j.weights + most;
    j.tied = (bool *)(indices + most);
    j.sides = (matrix){1 + PROBES, order, j.errors + most};
    TRY(order == face_basic_count(&faces[1]) ? SADDLE_OK : OUTCOME_GAVE_UP);
    TRY(find_value(job, doubt, faces, j.sums, fair));
    turn_to(&j, faces, 0);
    TRY(check_leads(job, &j, 0, false));
    TRY(check_copies(job, fair->payoffs, faces, indices));
    TRY(factor_block(job, faces, &j));
    for (size_t player = 0; player < 2; player++) {
        turn_to(&j, faces, player);
        TRY(player == 0 ? SADDLE_OK : fair_sums_find(job, fair, 1, j.own, j.own->interior, j.sums));
        TRY(check_interior(job, &j));
        TRY(j.own->free_count > 1 ? check_constraints(job, &j) : SADDLE_OK);
    }
    return SADDLE_OK;
}

saddle_status faces_check(task *job, matrix payoffs, const resolution *doubt,
                          optimal_faces *faces) {
    arena_block *mark = job->scratch.top;
    faces->fair = (fair_payoffs){payoffs, .share = doubt ? 0 : GRID_SLACK / LEAST_CLEAR};
    saddle_status status = check(job, doubt ? *doubt : RESOLUTION_ROUNDED, faces->of, &faces->fair);
    faces->proven = status == SADDLE_OK;
    arena_rewind(&job->scratch, mark);
    return status;
}
