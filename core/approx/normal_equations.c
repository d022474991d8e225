/* Conjugate gradients. As the method converges, the weight gathers on a few lines in most games, so
 * the preconditioner's core starts small, and grows only when that is cheaper than more steps. */
#include "core/approx/normal_equations.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

enum {
    /* A core this small is factored in the time of a few steps. */
    FIRST_CORE = 64,
    /* A solve's share of factoring a core of k lines is as long as k³ / this visits of a cut. */
    CUBE_PER_CUT = 400,
    FEWEST_STEPS = 40,
    /* With every line in the core, the first step solves the system and the others only refine. */
    EXACT_STEPS = 3
};

void normal_apply(const relaxation *lp, const double *x, double *slacks) {
    size_t lines = lp->game->lines;
    double t = x[lp->unknowns - 1];
    for (size_t k = 0; k < lines; k++) {
        slacks[k] = x[factor_index(k)];
    }
    for (size_t c = 0; c < lp->count; c++) {
        slacks[lines + c] = t - cut_change(lp->cuts + c, x);
    }
}

void normal_apply_transposed(const relaxation *lp, const double *multipliers, double *x) {
    size_t lines = lp->game->lines;
    for (size_t k = 0; k < lines; k++) {
        x[factor_index(k)] = multipliers[k];
        x[shift_index(k)] = 0;
    }
    for (size_t c = 0; c < lp->count; c++) {
        cut_add_gradient(lp->cuts + c, -multipliers[lines + c], x);
    }
    x[lp->unknowns - 1] = vector_sum(multipliers + lines, lp->count);
}

/* A core of more than half the lines saves too little to be worth the steps that it needs. */
static size_t core_of_about(const preconditioner *inverse, size_t wanted) {
    return 2 * wanted > inverse->short_count ? inverse->short_count : wanted;
}

saddle_status normal_init(task *job, const relaxation *lp, normal_system *system) {
    *system = (normal_system){
        .lp = lp,
        .residual = arena_doubles(&job->scratch, lp->unknowns),
        .preconditioned = arena_doubles(&job->scratch, lp->unknowns),
        .search = arena_doubles(&job->scratch, lp->unknowns),
        .product = arena_doubles(&job->scratch, lp->unknowns),
    };
    TRY(preconditioner_init(job, lp, &system->inverse));
    system->inverse.core_count = core_of_about(&system->inverse, FIRST_CORE);
    return SADDLE_OK;
}

saddle_status normal_prepare(task *job, normal_system *system, const double *weights) {
    return preconditioner_build(job, &system->inverse, weights);
}

/* product = (JᵀWJ + ridge)·x */
static void multiply(const normal_system *system, const double *x, double *product) {
    const relaxation *lp = system->lp;
    const double *weights = system->inverse.weights;
    size_t lines = lp->game->lines;
    for (size_t k = 0; k < lines; k++) {
        double ridge = system->inverse.blocks[k].ridge;
        product[factor_index(k)] = (weights[k] + ridge) * x[factor_index(k)];
        product[shift_index(k)] = ridge * x[shift_index(k)];
    }
    double t = x[lp->unknowns - 1];
    double sum = 0;
    for (size_t c = 0; c < lp->count; c++) {
        double force = weights[lines + c] * (t - cut_change(lp->cuts + c, x));
        cut_add_gradient(lp->cuts + c, -force, product);
        sum += force;
    }
    product[lp->unknowns - 1] = sum;
}

static double absolute_sum(const double *x, size_t count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < count; k++) {
        sum += fabs(x[k]);
    }
    return sum;
}

/* Improves x, whose residual is in the system, and says whether that came within `tolerance`. */
static saddle_status conjugate_gradients(task *job, normal_system *system, size_t steps,
                                         double tolerance, double *x, bool *converged) {
    size_t unknowns = system->lp->unknowns;
    double energy = INFINITY;
    *converged = false;
    for (size_t step = 0; step < steps && !*converged; step++) {
        TRY(preconditioner_apply(job, &system->inverse, system->residual, system->preconditioned));
        double next_energy = vector_dot(system->residual, system->preconditioned, unknowns);
        double memory = next_energy / energy;
        energy = next_energy;
#pragma omp simd
        for (size_t k = 0; k < unknowns; k++) {
            system->search[k] = system->preconditioned[k] + memory * system->search[k];
        }
        multiply(system, system->search, system->product);
        double curvature = vector_dot(system->search, system->product, unknowns);
        if (!(energy > 0 && curvature > 0)) {
            break;
        }
        vector_add_scaled(x, energy / curvature, system->search, unknowns);
        vector_add_scaled(system->residual, -energy / curvature, system->product, unknowns);
        *converged = absolute_sum(system->residual, unknowns) <= tolerance;
        TRY(task_spend(job, 8 * system->lp->count));
    }
    return SADDLE_OK;
}

saddle_status normal_solve(task *job, normal_system *system, double tolerance, double *b) {
    preconditioner *inverse = &system->inverse;
    size_t bytes = system->lp->unknowns * sizeof(double);
    memcpy(system->residual, b, bytes);
    memset(b, 0, bytes);
    bool converged = false;
    while (inverse->core_count < inverse->short_count) {
        size_t grown = core_of_about(inverse, 2 * inverse->core_count);
        double cost = pow((double)grown, 3) / CUBE_PER_CUT / (double)system->lp->count;
        size_t steps = FEWEST_STEPS + (size_t)cost;
        TRY(conjugate_gradients(job, system, steps, tolerance, b, &converged));
        if (converged) {
            return SADDLE_OK;
        }
        inverse->core_count = grown;
        TRY(preconditioner_build(job, inverse, inverse->weights));
    }
    return conjugate_gradients(job, system, EXACT_STEPS, tolerance, b, &converged);
}
