#include "core/linalg/single_operator.h"

#include "core/base/random.h"
#include "core/linalg/bands.h"
#include "core/linalg/bfloat.h"
#include "core/linalg/blas.h"
#include "core/linalg/matrix.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

enum {
    /* 128 KiB, which stays in the second-level cache. */
    BLOCK_CELLS = 1 << 15,
    LEAST_BLOCK_ROWS = 16,
    ROWS_ADDED_TOGETHER = 4,
    /* The work of both products, for the cells and for each row. */
    CELLS_PER_WORK = 8,
    ROW_WORK = 16
};

static size_t count_groups(const single_operator *m) {
    return (m->rows + BFLOAT_ROWS - 1) / BFLOAT_ROWS;
}

/* Over groups of BFLOAT_ROWS rows. */
static band_loop loop_of(const single_operator *m) {
    return (band_loop){count_groups(m), BFLOAT_ROWS * m->row_work, LEAST_BLOCK_ROWS / BFLOAT_ROWS};
}

static uint32_t *group_words(const single_operator *m, size_t group) {
    return m->words + group * 2 * m->columns;
}

static void allocate_vectors(task *job, size_t rows, size_t columns, single_operator *m) {
    *m = (single_operator){.rows = rows,
                           .columns = columns,
                           .block_rows = size_max(LEAST_BLOCK_ROWS, BLOCK_CELLS / columns),
                           .row_work = columns / CELLS_PER_WORK + ROW_WORK};
    m->image = arena_floats(&job->scratch, BFLOAT_ROWS * count_groups(m));
    m->coimage = arena_floats(&job->scratch, bands_lanes(loop_of(m)) * columns);
}

saddle_status single_operator_new(task *job, size_t rows, size_t columns, single_operator *m) {
    allocate_vectors(job, rows, columns, m);
    m->cells = arena_floats(&job->scratch, rows * columns);
    return task_allocated(job);
}

saddle_status single_operator_new_packed(task *job, size_t rows, size_t columns,
                                         single_operator *m) {
    allocate_vectors(job, rows, columns, m);
    m->words = arena_alloc(&job->scratch, count_groups(m) * 2 * columns, sizeof(uint32_t));
    return task_allocated(job);
}

typedef struct {
    const single_operator *m;
    single_source source;
    const void *context;
} packing;

static void pack_band(void *context, band groups) {
    const packing *p = context;
    const single_operator *m = p->m;
    float *entries = m->coimage + groups.lane * m->columns;
    for (size_t i = BFLOAT_ROWS * groups.top; i < size_min(BFLOAT_ROWS * groups.end, m->rows);
         i++) {
        p->source(p->context, i, entries);
        bfloat_store(group_words(m, i / BFLOAT_ROWS), m->columns, i % BFLOAT_ROWS, entries);
    }
}

saddle_status single_operator_pack(task *job, const single_operator *m, single_source source,
                                   const void *context) {
    return bands_run(job, loop_of(m), pack_band, &(packing){m, source, context});
}

static size_t multiply_block(const single_operator *m, size_t top, size_t end, const float *x) {
    int columns = (int)m->columns;
    size_t count = size_min(m->block_rows, end - top);
    cblas_sgemv(CblasRowMajor, CblasNoTrans, (int)count, columns, 1, single_operator_row(m, top),
                columns, x, 1, 0, m->image + top, 1);
    return top + count;
}

size_t single_operator_multiply(const single_operator *m, size_t top, const float *x) {
    return multiply_block(m, top, m->rows, x);
}

VECTORISED static void add_rows(float *sum, const float *const rows[ROWS_ADDED_TOGETHER],
                                const float factors[ROWS_ADDED_TOGETHER], size_t count) {
    const float *r[] = {rows[0], rows[1], rows[2], rows[3]};
    float f[] = {factors[0], factors[1], factors[2], factors[3]};
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        sum[i] += (f[0] * r[0][i] + f[1] * r[1][i]) + (f[2] * r[2][i] + f[3] * r[3][i]);
    }
}

/* Much of a strategy is zero, and those rows are passed over. */
static void accumulate(const single_operator *m, size_t top, size_t end, const float *y,
                       float *sum) {
    const float *first = single_operator_row(m, top);
    for (size_t i = top; i < end;) {
        const float *rows[ROWS_ADDED_TOGETHER] = {first, first, first, first};
        float factors[ROWS_ADDED_TOGETHER] = {0};
        for (size_t count = 0; i < end && count < ROWS_ADDED_TOGETHER; i++) {
            rows[count] = single_operator_row(m, i);
            factors[count] = y[i];
            count += y[i] != 0;
        }
        add_rows(sum, rows, factors, m->columns);
    }
}

saddle_status single_operator_accumulate(task *job, const single_operator *m, size_t top,
                                         size_t end, const float *y) {
    accumulate(m, top, end, y, m->coimage);
    return task_spend(job, (end - top) * m->row_work);
}

typedef struct {
    const single_operator *m;
    const float *x;
    single_update update;
    void *context;
} pass;

static void pass_band(void *context, band groups) {
    const pass *p = context;
    size_t last = size_min(BFLOAT_ROWS * groups.end, p->m->rows);
    for (size_t top = BFLOAT_ROWS * groups.top, end = 0; top < last; top = end) {
        end = multiply_block(p->m, top, last, p->x);
        if (p->update) {
            p->update(p->context, top, end);
        }
        accumulate(p->m, top, end, p->m->image, p->m->coimage + groups.lane * p->m->columns);
    }
}

static void pass_packed_band(void *context, band groups) {
    const pass *p = context;
    const single_operator *m = p->m;
    for (size_t group = groups.top; group < groups.end; group++) {
        size_t top = BFLOAT_ROWS * group;
        bfloat_multiply(group_words(m, group), m->columns, p->x, m->image + top);
        if (p->update) {
            p->update(p->context, top, size_min(top + BFLOAT_ROWS, m->rows));
        }
        bfloat_accumulate(group_words(m, group), m->columns, m->image + top,
                          m->coimage + groups.lane * m->columns);
    }
}

saddle_status single_operator_pass(task *job, const single_operator *m, const float *x,
                                   single_update update, void *context) {
    size_t lanes = bands_lanes(loop_of(m));
    memset(m->coimage, 0, lanes * m->columns * sizeof(float));
    TRY(bands_run(job, loop_of(m), m->words ? pass_packed_band : pass_band,
                  &(pass){m, x, update, context}));
    for (size_t lane = 1; lane < lanes; lane++) {
        cblas_saxpy((int)m->columns, 1, m->coimage + lane * m->columns, 1, m->coimage, 1);
    }
    return SADDLE_OK;
}

saddle_status single_operator_norm(task *job, const single_operator *m, size_t iterations,
                                   double *norm) {
    arena_block *mark = job->scratch.top;
    float *x = arena_floats(&job->scratch, m->columns);
    TRY(task_allocated(job));
    random_stream stream = {0};
    for (size_t j = 0; j < m->columns; j++) {
        m->coimage[j] = (float)random_uniform(&stream) - 0.5F;
    }
    float length = cblas_snrm2((int)m->columns, m->coimage, 1);
    for (size_t round = 0; round < iterations && length > 0; round++) {
        for (size_t j = 0; j < m->columns; j++) {
            x[j] = m->coimage[j] / length;
        }
        TRY(single_operator_pass(job, m, x, NULL, NULL));
        length = cblas_snrm2((int)m->columns, m->coimage, 1);
    }
    *norm = sqrt((double)length);
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
