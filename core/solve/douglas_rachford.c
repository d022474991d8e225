#include "core/solve/douglas_rachford.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

/* A multiplier's step must stay below 1 / ‖K‖² for its equations K. The slacks' equations have
 * ‖K‖² = 1 + ‖M‖². The sum's is orthogonal to them, and is scaled to norm 1. */
static const float SLACK_STEP = 0.9F / (1 + OPERATOR_NORM * OPERATOR_NORM);
static const float SUM_STEP = 0.5F;
/* A shortfall, against the usual entry of M, of some hundred roundings in single precision. */
static const float CONVERGED = 1e-5F;

enum {
    /* The loops over one side's vectors, for each action and for each iteration. */
    ACTION_WORK = 2,
    ITERATION_WORK = 200
};

static saddle_status begin_side(task *job, matrix regrets, douglas_rachford_side *side) {
    arena *memory = &job->scratch;
    *side = (douglas_rachford_side){0};
    side->weight = arena_floats(memory, regrets.rows);
    side->best_weight = arena_floats(memory, regrets.rows);
    side->slack = arena_floats(memory, regrets.columns);
    side->residual = arena_floats(memory, regrets.columns);
    side->multiplier = arena_floats(memory, regrets.columns);
    TRY(loss_operator_build(job, regrets, &side->losses));
    for (size_t j = 0; j < regrets.rows; j++) {
        side->weight[j] = 1 / (float)regrets.rows;
    }
    return SADDLE_OK;
}

saddle_status douglas_rachford_begin(task *job, const regret_game *reduced,
                                     douglas_rachford *split) {
    split->job = job;
    split->reduced = reduced;
    for (size_t player = 0; player < 2; player++) {
        split->weights[player] = arena_doubles(&job->scratch, regrets_actions(reduced, player));
    }
    for (size_t s = 0; s < regrets_sides(reduced); s++) {
        TRY(begin_side(job, reduced->players[s].regrets, &split->sides[s]));
    }
    return SADDLE_OK;
}

void douglas_rachford_restart(douglas_rachford *split, random_stream *stream) {
    for (size_t s = 0; s < regrets_sides(split->reduced); s++) {
        douglas_rachford_side *side = &split->sides[s];
        size_t rows = side->losses.m.rows;
        for (size_t j = 0; j < rows; j++) {
            side->weight[j] = (float)(-log1p(-random_uniform(stream)) / (double)rows);
        }
        memset(side->multiplier, 0, side->losses.m.columns * sizeof(float));
        side->sum_multiplier = 0;
    }
}

/* Steps the weight and the slack of some of the opponent's actions against the multipliers. The
 * nearest complementary pair then keeps only the larger of the two, if that is positive. */
VECTORISED static void step_pairs(douglas_rachford_side *side, douglas_rachford_side *other,
                                  size_t top, size_t end) {
    float *weights = side->weight;
    float *slacks = other->slack;
    const float *pulls = side->losses.m.image;
    const float *pushes = other->multiplier;
    float common_pull = side->sum_multiplier;
#pragma omp simd
    for (size_t j = top; j < end; j++) {
        float weight = weights[j] - pulls[j] - common_pull;
        float slack = slacks[j] + pushes[j];
        weight = weight > 0 ? weight : 0;
        slack = slack > 0 ? slack : 0;
        weights[j] = weight > slack ? weight : 0;
        slacks[j] = weight > slack ? 0 : slack;
    }
}

static saddle_status step_weights(task *job, douglas_rachford_side *side,
                                  douglas_rachford_side *other) {
    const loss_operator *losses = &side->losses;
    memcpy(losses->m.coimage, losses->offset, losses->m.columns * sizeof(float));
    for (size_t top = 0, end = 0; top < losses->m.rows; top = end) {
        end = single_operator_multiply(&losses->m, top, side->multiplier);
        step_pairs(side, other, top, end);
        TRY(single_operator_accumulate(job, &losses->m, top, end, side->weight));
    }
    return task_spend(job, ACTION_WORK * losses->m.columns + ITERATION_WORK);
}

VECTORISED static float mean_of(const float *x, size_t count) {
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < count; k++) {
        sum += x[k];
    }
    return sum / (float)count;
}

/* multiplier += step · (2 · residual − previous residual) */
VECTORISED static void step_multipliers(douglas_rachford_side *side) {
    size_t rows = side->losses.m.rows;
    size_t columns = side->losses.m.columns;
    const float *loss = side->losses.m.coimage;
    float level = mean_of(loss, columns) - mean_of(side->slack, columns);
#pragma omp simd
    for (size_t i = 0; i < columns; i++) {
        float residual = loss[i] - side->slack[i] - level;
        side->multiplier[i] += SLACK_STEP * (2 * residual - side->residual[i]);
        side->residual[i] = residual;
    }
    float residual = mean_of(side->weight, rows) - 1 / (float)rows;
    side->sum_multiplier += SUM_STEP * (2 * residual - side->sum_residual);
    side->sum_residual = residual;
}

/* The player's well-supported shortfall, which is infinite if they play nothing. */
VECTORISED static float shortfall(const loss_operator *losses, const float *played) {
    const float *all = losses->m.coimage;
    size_t count = losses->m.columns;
    float least = INFINITY;
    float worst = -INFINITY;
#pragma omp simd reduction(min : least) reduction(max : worst)
    for (size_t i = 0; i < count; i++) {
        float loss = all[i];
        float played_loss = loss + (played[i] > 0 ? 0 : -INFINITY);
        least = least < loss ? least : loss;
        worst = worst > played_loss ? worst : played_loss;
    }
    return fabsf(worst - least) / losses->loss_unit;
}

/* Sets `epsilon` to the sum of the players' shortfalls at the new point. */
static saddle_status iterate(douglas_rachford *split, float *epsilon) {
    const regret_game *reduced = split->reduced;
    douglas_rachford_side *sides = split->sides;
    for (size_t s = 0; s < regrets_sides(reduced); s++) {
        TRY(step_weights(split->job, &sides[s], &sides[regrets_opponent(reduced, s)]));
    }
    *epsilon = 0;
    for (size_t s = 0; s < regrets_sides(reduced); s++) {
        step_multipliers(&sides[s]);
        *epsilon += shortfall(&sides[s].losses, sides[regrets_opponent(reduced, s)].weight);
    }
    return SADDLE_OK;
}

saddle_status douglas_rachford_run(douglas_rachford *split, size_t iterations) {
    douglas_rachford_side *sides = split->sides;
    float best = INFINITY;
    for (size_t k = 0; k < iterations && !(best < CONVERGED); k++) {
        float epsilon = 0;
        TRY(iterate(split, &epsilon));
        for (size_t s = 0; s < regrets_sides(split->reduced) && epsilon < best; s++) {
            memcpy(sides[s].best_weight, sides[s].weight, sides[s].losses.m.rows * sizeof(float));
        }
        best = epsilon < best ? epsilon : best;
    }
    split->converged = best < CONVERGED;
    for (size_t player = 0; player < 2; player++) {
        const douglas_rachford_side *side = &sides[regrets_opponent(split->reduced, player)];
        for (size_t j = 0; j < side->losses.m.rows; j++) {
            split->weights[player][j] = side->best_weight[j] * side->losses.row_scales[j];
        }
    }
    return SADDLE_OK;
}
