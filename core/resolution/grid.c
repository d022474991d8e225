/* Long doubles hold any difference or ratio of payoffs. */
#include "core/resolution/grid.h"

#include "core/linalg/vector.h"
#include "core/resolution/fractions.h"

/* A fraction counts only if numbers with nothing in common would fit one so simple this seldom. */
static const long double COINCIDENCE = 0x1p-8L;
/* Steps must be this many times the rounding, so that every simple tie survives the counting. */
static const long double LEAST_CLARITY = 16;
/* A greater count is itself rounded by too much for that. */
static const double MOST_EXACT_COUNT = 0x1p46;
/* Differences are taken in bands of this ratio, so that the small ones fix the step first. */
static const long double BAND = 1024;

enum {
    /* Most payoffs that have no grid show it in a corner of this order. */
    CORNER = 16,
    /* A payoff this many steps from its origin has more rounding than GRID_SLACK adds. */
    SLACK_COUNTS = 4096,
    CELL_WORK = 12
};

typedef struct {
    matrix payoffs;
    size_t rows, columns; /* of the part that is fitted */
    size_t row_step, column_step;
    double *origins;       /* each is the payoff nearest to 0, which lends the least rounding */
    long double low, high; /* the step lies between these */
} fit;

typedef struct {
    long double size, error;
} difference;

static double *origin_of(const fit *f, size_t i, size_t j) {
    return f->origins + i * f->row_step + j * f->column_step;
}

/* One that is a tie has the size 0. */
static difference difference_at(const fit *f, size_t i, size_t j) {
    double payoff = matrix_row(f->payoffs, i)[j];
    double origin = *origin_of(f, i, j);
    long double size = fabsl((long double)payoff - origin);
    long double error = difference_doubt(RESOLUTION_ROUNDED, payoff, origin);
    return (difference){size > error ? size : 0, error};
}

static long double step_of(const fit *f) {
    return (f->low + f->high) / 2;
}

/* The least denominator of a fraction in the interval, or 0 if it may be there by chance. */
static long double telling_denominator(long double low, long double high) {
    long double middle = (low + high) / 2;
    long double most = fminl(sqrtl(COINCIDENCE / (high - low)), MOST_EXACT_COUNT);
    return fraction_denominator((double)(middle - floorl(middle)), (double)(high - middle),
                                (uint64_t)most);
}

/* Narrows the step to one that divides the difference. False if there is none. */
static bool divide(fit *f, difference d) {
    long double below = d.size - (d.error + GRID_SLACK * f->high);
    long double above = d.size + (d.error + GRID_SLACK * f->high);
    if (ceill(below / f->high) > above / f->low) {
        long double parts = telling_denominator(below / f->high, above / f->low);
        if (parts == 0) {
            return false;
        }
        f->low /= parts;
        f->high /= parts;
    }
    long double count = rintl(d.size / step_of(f));
    f->low = fmaxl(f->low, below / count);
    f->high = fminl(f->high, above / count);
    return f->low <= f->high && LEAST_CLARITY * d.error <= f->high;
}

/* Small differences on a large offset fix the step only roughly: too much so to count a penalty in
 * it, or to add the players' payoffs. It is the simple fraction that fits them, if there is one. */
static void prefer_simple_step(fit *f) {
    bool inverted = f->high < 1;
    long double low = inverted ? 1 / f->high : f->low;
    long double high = inverted ? 1 / f->low : f->high;
    long double denominator = low < high ? telling_denominator(low, high) : 0;
    if (denominator > 0) {
        long double simple = rintl((low + high) / 2 * denominator) / denominator;
        f->low = f->high = inverted ? 1 / simple : simple;
    }
}

/* Divides the differences from `next` up to `end`, and makes `next` the least of those beyond. */
static saddle_status divide_band(task *job, fit *f, long double end, difference *next) {
    long double start = next->size;
    *next = (difference){INFINITY, 0};
    for (size_t i = 0; i < f->rows; i++) {
        for (size_t j = 0; j < f->columns; j++) {
            difference d = difference_at(f, i, j);
            if (d.size > end) {
                *next = d.size < next->size ? d : *next;
            } else if (d.size > 0 && d.size >= start && d.size < MOST_EXACT_COUNT * f->low &&
                       !divide(f, d)) {
                return OUTCOME_GAVE_UP;
            }
        }
        TRY(task_spend(job, CELL_WORK * f->columns));
    }
    return SADDLE_OK;
}

/* A multiple of the step to start from: the least difference, or its gap to the next where that is
 * far smaller, as with cents on a large amount beside a 0. */
static saddle_status find_seed(task *job, const fit *f, difference least, difference *seed) {
    *seed = least;
    for (size_t i = 0; i < f->rows; i++) {
        for (size_t j = 0; j < f->columns; j++) {
            difference d = difference_at(f, i, j);
            difference gap = {d.size - least.size, d.error + least.error};
            if (gap.size < seed->size && BAND * gap.size < least.size &&
                gap.size > 2 * LEAST_CLARITY * gap.error + GRID_SLACK * least.size) {
                *seed = gap;
            }
        }
        TRY(task_spend(job, CELL_WORK * f->columns));
    }
    return SADDLE_OK;
}

static saddle_status find_step(task *job, fit *f) {
    difference next = {0, 0};
    TRY(divide_band(job, f, 0, &next));
    if (isinf(next.size)) {
        f->low = f->high = 1;
        return SADDLE_OK;
    }
    difference seed;
    TRY(find_seed(job, f, next, &seed));
    f->low = (1 - GRID_SLACK) * seed.size - seed.error;
    f->high = (1 + GRID_SLACK) * seed.size + seed.error;
    TRY(LEAST_CLARITY * seed.error <= f->low ? SADDLE_OK : OUTCOME_GAVE_UP);
    while (next.size < MOST_EXACT_COUNT * f->low) {
        if (next.size * (f->high - f->low) > COINCIDENCE / BAND * f->low * f->low) {
            prefer_simple_step(f);
        }
        TRY(divide(f, next) ? SADDLE_OK : OUTCOME_GAVE_UP);
        long double countable = COINCIDENCE * f->low * f->low / (f->high - f->low);
        TRY(divide_band(job, f, fmaxl(next.size, fminl(countable, BAND * next.size)), &next));
    }
    prefer_simple_step(f);
    return SADDLE_OK;
}

/* Returns 0 if all are whole and exact, NaN if one is not finite, and else more. */
VECTORISED static double survey_row(const double *row, size_t count, double *nearest) {
    /* Adding this leaves no bits below the point. */
    const double whole_shift = 3 * LARGEST_EXACT_WHOLE;
    double defect = 0;
    double least = INFINITY;
#pragma omp simd reduction(+ : defect) reduction(min : least)
    for (size_t j = 0; j < count; j++) {
        double size = fabs(row[j]);
        defect += ((size + whole_shift) - whole_shift != size) + (size > LARGEST_EXACT_WHOLE);
        defect += 0 * size;
        least = smaller(least, size);
    }
    *nearest = least;
    return defect;
}

static saddle_status find_origins(task *job, fit *f, bool *whole) {
    *whole = true;
    for (size_t i = 0; i < f->rows; i++) {
        const double *row = matrix_row(f->payoffs, i);
        double nearest = 0;
        double defect = survey_row(row, f->columns, &nearest);
        TRY(isnan(defect) ? OUTCOME_GAVE_UP : task_spend(job, f->columns));
        *whole &= defect == 0;
        bool moves = f->row_step || f->column_step || i == 0 || nearest < fabs(*f->origins);
        for (size_t j = 0; j < f->columns && moves; j++) {
            double *origin = origin_of(f, i, j);
            bool is_first = (i == 0 || f->row_step) && (j == 0 || f->column_step);
            *origin = is_first || fabs(row[j]) < fabs(*origin) ? row[j] : *origin;
        }
    }
    return SADDLE_OK;
}

static saddle_status fit_part(task *job, fit *f, size_t most_order, bool *whole) {
    f->rows = size_min(f->payoffs.rows, most_order);
    f->columns = size_min(f->payoffs.columns, most_order);
    f->low = f->high = 1;
    TRY(find_origins(job, f, whole));
    return *whole ? SADDLE_OK : find_step(job, f);
}

/* NaN unless the count is either exact, or no more in doubt than its own size says. */
static double count_at(const fit *f, size_t i, size_t j) {
    difference d = difference_at(f, i, j);
    double count = (double)rintl(d.size / step_of(f));
    long double room = d.error + GRID_SLACK * f->high + count * (f->high - f->low);
    bool holds = count < MOST_EXACT_COUNT ? LEAST_CLARITY * d.error <= f->high &&
                                                fabsl(d.size - count * step_of(f)) <= 2 * room
                                          : d.error <= 4 * PAYOFF_ROUNDING * d.size;
    count = matrix_row(f->payoffs, i)[j] < *origin_of(f, i, j) ? 0 - count : count;
    return holds ? count : NAN;
}

/* The slack may make a mixture's tie exact, but must give no two distinct payoffs one count. */
static saddle_status keep_apart(task *job, const fit *f, matrix counts, double most) {
    typedef struct {
        const double *origin;
        double payoff;
    } sighting;
    arena_block *mark = job->scratch.top;
    double reach = fmin(most, SLACK_COUNTS);
    sighting *seen = arena_alloc(&job->scratch, 2 * (size_t)reach + 1, sizeof *seen);
    TRY(task_allocated(job));
    bool by_column = f->column_step;
    bool apart = true;
    for (size_t line = 0; line < (by_column ? f->columns : f->rows); line++) {
        size_t length = by_column ? f->rows : f->columns;
        for (size_t k = 0; k < length; k++) {
            size_t i = by_column ? k : line;
            size_t j = by_column ? line : k;
            sighting now = {origin_of(f, i, j), matrix_row(f->payoffs, i)[j]};
            if (fabs(matrix_row(counts, i)[j]) <= reach) {
                sighting *last = seen + (size_t)(matrix_row(counts, i)[j] + reach);
                apart &= last->origin != now.origin ||
                         fabs(last->payoff - now.payoff) <=
                             difference_doubt(RESOLUTION_ROUNDED, last->payoff, now.payoff);
                *last = now;
            }
        }
        TRY(task_spend(job, CELL_WORK * length));
    }
    arena_rewind(&job->scratch, mark);
    return apart ? SADDLE_OK : OUTCOME_GAVE_UP;
}

static saddle_status write_counts(task *job, const fit *f, grid *found) {
    found->counts = f->payoffs.cells;
    found->doubt = RESOLUTION_EXACT;
    found->scale = (grid_scale){(double)step_of(f), f->origins, f->row_step + f->column_step};
    if (found->whole && found->scale.stride == 0 && *f->origins == 0) {
        return SADDLE_OK;
    }
    matrix counts = matrix_new(&job->scratch, f->rows, f->columns);
    TRY(task_allocated(job));
    found->counts = counts.cells;
    double most = 0;
    for (size_t i = 0; i < f->rows; i++) {
        double *row = matrix_row(counts, i);
        for (size_t j = 0; j < f->columns; j++) {
            row[j] = found->whole ? matrix_row(f->payoffs, i)[j] - *origin_of(f, i, j)
                                  : count_at(f, i, j);
        }
        double magnitude = vector_magnitude(row, f->columns);
        TRY(isnan(magnitude) ? OUTCOME_GAVE_UP : task_spend(job, CELL_WORK * f->columns));
        most = fmax(most, magnitude);
    }
    if (found->whole) {
        return SADDLE_OK;
    }
    found->doubt.exact_below = most < MOST_EXACT_COUNT ? INFINITY : MOST_EXACT_COUNT;
    /* A subnormal step may have lost most of its digits. */
    bool is_kept = fabsl(found->scale.step - step_of(f)) <= GRID_SLACK * step_of(f);
    return is_kept ? keep_apart(job, f, counts, most) : OUTCOME_GAVE_UP;
}

static saddle_status fit_all(task *job, fit *f, grid *found) {
    if (size_max(f->payoffs.rows, f->payoffs.columns) > CORNER) {
        TRY(fit_part(job, f, CORNER, &found->whole));
    }
    TRY(fit_part(job, f, SIZE_MAX, &found->whole));
    return write_counts(job, f, found);
}

saddle_status grid_find(task *job, matrix payoffs, grid_origins kind, grid *found) {
    arena_block *mark = job->scratch.top;
    fit f = {payoffs, .row_step = kind == GRID_BY_ROW, .column_step = kind == GRID_BY_COLUMN};
    f.origins = arena_doubles(&job->scratch, f.row_step      ? payoffs.rows
                                             : f.column_step ? payoffs.columns
                                                             : 1);
    TRY(task_allocated(job));
    saddle_status status = fit_all(job, &f, found);
    if (status != SADDLE_OK) {
        *found = (grid){0};
        arena_rewind(&job->scratch, mark);
    }
    return ignoring_failure(status);
}
