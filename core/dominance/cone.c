#include "core/dominance/cone.h"

#include "core/linalg/matrix.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 8,
    /* A run this long is cycling. */
    PIVOTS_PER_LINE = 200,
    /* A multiply-add in extended precision, with its test. */
    CELL_WORK = 3
};

static saddle_status make_room(task *job, cone *lp) {
    if (size_max(lp->rows, lp->columns) < lp->capacity) {
        return SADDLE_OK;
    }
    cone grown = *lp;
    size_t capacity = grown.capacity = size_max(FIRST_CAPACITY, 2 * lp->capacity);
    grown.basic = arena_alloc(&job->scratch, 2 * capacity, sizeof(cone_variable));
    grown.rates = arena_alloc(&job->scratch, (capacity + 2) * capacity, sizeof(long double));
    TRY(task_allocated(job));
    grown.nonbasic = grown.basic + capacity;
    grown.values = grown.rates + capacity * capacity;
    grown.terms = grown.values + capacity;
    for (size_t r = 0; r < lp->rows; r++) {
        grown.basic[r] = lp->basic[r];
        grown.values[r] = lp->values[r];
        memcpy(cone_rate(&grown, r, 0), cone_rate(lp, r, 0), lp->columns * sizeof(long double));
    }
    for (size_t c = 0; c < lp->columns; c++) {
        grown.nonbasic[c] = lp->nonbasic[c];
    }
    *lp = grown;
    return SADDLE_OK;
}

/* first + Σ terms[k] · rates[k · stride], or 0 if that cancels. */
static long double combine(const cone *lp, long double first, const long double *rates,
                           size_t stride, size_t count) {
    long double sum = first;
    long double size = fabsl(first);
    for (size_t k = 0; k < count; k++) {
        long double term = lp->terms[k] * rates[k * stride];
        sum += term;
        size += fabsl(term);
    }
    return fabsl(sum) > lp->cancellation * size ? sum : 0;
}

saddle_status cone_add_constraint(task *job, cone *lp, size_t constraint) {
    TRY(make_room(job, lp));
    for (size_t r = 0; r < lp->rows; r++) {
        cone_variable v = lp->basic[r];
        lp->terms[r] = v.is_slack ? 0 : lp->coefficient(lp->context, constraint, v.number);
    }
    for (size_t c = 0; c < lp->columns; c++) {
        cone_variable v = lp->nonbasic[c];
        long double direct = v.is_slack ? 0 : lp->coefficient(lp->context, constraint, v.number);
        *cone_rate(lp, lp->rows, c) =
            combine(lp, direct, cone_rate(lp, 0, c), lp->capacity, lp->rows);
    }
    lp->values[lp->rows] = 1 + random_uniform(&lp->stream);
    lp->basic[lp->rows++] = (cone_variable){true, constraint};
    return task_spend(job, CELL_WORK * lp->rows * lp->columns);
}

saddle_status cone_add_unknown(task *job, cone *lp, size_t unknown) {
    TRY(make_room(job, lp));
    for (size_t c = 0; c < lp->columns; c++) {
        cone_variable v = lp->nonbasic[c];
        lp->terms[c] = v.is_slack ? -lp->coefficient(lp->context, v.number, unknown) : 0;
    }
    for (size_t r = 0; r < lp->rows; r++) {
        cone_variable v = lp->basic[r];
        long double direct = v.is_slack ? lp->coefficient(lp->context, v.number, unknown) : 0;
        *cone_rate(lp, r, lp->columns) = combine(lp, direct, cone_rate(lp, r, 0), 1, lp->columns);
    }
    lp->nonbasic[lp->columns++] = (cone_variable){false, unknown};
    return task_spend(job, CELL_WORK * lp->rows * lp->columns);
}

/* The steepest edge that raises the objective, or SIZE_MAX. */
static size_t choose_entering(const cone *lp) {
    size_t entering = SIZE_MAX;
    long double steepest = 0;
    for (size_t c = 0; c < lp->columns; c++) {
        long double gain = *cone_rate(lp, 0, c);
        long double length = 1;
        for (size_t r = 1; r < lp->rows && gain > 0; r++) {
            length += fabsl(*cone_rate(lp, r, c));
        }
        if (gain > steepest * length) {
            steepest = gain / length;
            entering = c;
        }
    }
    return entering;
}

/* The row that reaches 0 first, or 0 if none falls. */
static size_t choose_leaving(const cone *lp, size_t column) {
    size_t leaving = 0;
    long double shortest = INFINITY;
    for (size_t r = 1; r < lp->rows; r++) {
        long double fall = -*cone_rate(lp, r, column);
        if (fall > 0 && lp->values[r] / fall < shortest) {
            shortest = lp->values[r] / fall;
            leaving = r;
        }
    }
    return leaving;
}

static void pivot(cone *lp, size_t row, size_t column) {
    long double *solved = cone_rate(lp, row, 0);
    long double fall = -solved[column];
    solved[column] = -1;
    for (size_t c = 0; c < lp->columns; c++) {
        solved[c] /= fall;
    }
    lp->values[row] /= fall;
    for (size_t r = 0; r < lp->rows; r++) {
        long double *rates = cone_rate(lp, r, 0);
        long double factor = rates[column];
        if (r == row || factor == 0) {
            continue;
        }
        rates[column] = 0;
        for (size_t c = 0; c < lp->columns; c++) {
            long double sum = rates[c] + factor * solved[c];
            rates[c] = fabsl(sum) > lp->cancellation * fabsl(rates[c]) ? sum : 0;
        }
        lp->values[r] = fabsl(lp->values[r] + factor * lp->values[row]);
    }
    cone_variable entering = lp->nonbasic[column];
    lp->nonbasic[column] = lp->basic[row];
    lp->basic[row] = entering;
}

void cone_refine_ray(const cone *lp, size_t ray) {
    for (size_t c = 0; c < lp->columns; c++) {
        cone_variable tight = lp->nonbasic[c];
        lp->terms[c] = tight.is_slack && c == ray;
        for (size_t r = 0; r < lp->rows && tight.is_slack; r++) {
            long double rate = 0;
            cone_variable v = cone_along_ray(lp, ray, r, &rate);
            lp->terms[c] -=
                v.is_slack ? 0 : rate * lp->coefficient(lp->context, tight.number, v.number);
        }
    }
    for (size_t r = 1; r < lp->rows; r++) {
        long double *rate = cone_rate(lp, r, ray);
        if (!lp->basic[r].is_slack && *rate > 0) {
            *rate = combine(lp, *rate, cone_rate(lp, r, 0), 1, lp->columns);
        }
    }
}

saddle_status cone_find_ray(task *job, cone *lp, size_t *ray) {
    while (lp->pivots < PIVOTS_PER_LINE * (lp->rows + lp->columns)) {
        *ray = choose_entering(lp);
        if (*ray == SIZE_MAX) {
            return SADDLE_OK;
        }
        size_t row = choose_leaving(lp, *ray);
        if (row == 0) {
            return SADDLE_OK;
        }
        pivot(lp, row, *ray);
        lp->pivots++;
        TRY(task_spend(job, CELL_WORK * lp->rows * lp->columns));
    }
    return OUTCOME_GAVE_UP;
}
