#include "core/correlated/crossover.h"

#include "core/linalg/dense.h"
#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* A line depends on those before it if it adds less than this share of its squared length. */
static const double DEPENDENT_SHARE = 1e-10;

typedef struct {
    size_t line;
    double value;
} ranked_line;

typedef struct {
    ranked_line *lines;
    size_t count;
} ranking;

static int compare_lines(const void *left, const void *right) {
    const ranked_line *x = left;
    const ranked_line *y = right;
    if (x->value != y->value) {
        return x->value > y->value ? -1 : 1;
    }
    return (x->line > y->line) - (x->line < y->line);
}

static bool crosses_basis(const sparse_lp *lp, size_t line) {
    bool crosses = false;
    for (size_t k = lp->start[line]; k < lp->start[line + 1] && !crosses; k++) {
        crosses = lp->basic[lp->crossed[k]];
    }
    return crosses;
}

/* The products of the ranked lines with each other, over the basic lines that cross them. */
static saddle_status fill_gram(task *job, const sparse_lp *lp, ranking own, ranking crossing,
                               matrix gram) {
    size_t *rank = arena_indices(&job->scratch, lp->lines);
    TRY(task_allocated(job));
    for (size_t k = 0; k < own.count; k++) {
        rank[own.lines[k].line] = k;
    }
    for (size_t c = 0; c < crossing.count; c++) {
        size_t first = lp->start[crossing.lines[c].line];
        size_t end = lp->start[crossing.lines[c].line + 1];
        for (size_t k = first; k < end; k++) {
            double *row = matrix_row(gram, rank[lp->crossed[k]]);
            for (size_t l = first; l < end && lp->basic[lp->crossed[k]]; l++) {
                row[rank[lp->crossed[l]]] +=
                    lp->basic[lp->crossed[l]] ? lp->entries[k] * lp->entries[l] : 0;
            }
            TRY(task_spend(job, 2 * (end - first)));
        }
    }
    return SADDLE_OK;
}

/* Drops each line that depends on those before it, as the Cholesky factor of their Gram matrix
 * shows. */
static saddle_status keep_independent(task *job, sparse_lp *lp, ranking *own, ranking crossing) {
    arena_block *mark = job->scratch.top;
    matrix gram = matrix_new(&job->scratch, own->count, own->count);
    TRY(fill_gram(job, lp, *own, crossing, gram));
    for (size_t k = 0; k < own->count; k++) {
        matrix_row(gram, k)[k] *= 1 - DEPENDENT_SHARE;
    }
    TRY(dense_cholesky(job, gram));
    own->count = 0;
    for (size_t k = 0; k < gram.rows; k++) {
        ranked_line ranked = own->lines[k];
        lp->basic[ranked.line] = matrix_row(gram, k)[k] < HUGE_PIVOT;
        own->lines[own->count] = ranked;
        own->count += lp->basic[ranked.line];
    }
    arena_rewind(&job->scratch, mark);
    return own->count > 0 ? SADDLE_OK : OUTCOME_GAVE_UP;
}

saddle_status crossover_choose_basis(task *job, sparse_lp *lp, double *values) {
    ranked_line *room = arena_alloc(&job->scratch, lp->lines, sizeof(ranked_line));
    double *slacks = arena_doubles(&job->scratch, lp->lines);
    TRY(task_allocated(job));
    ranking sides[2] = {{room, 0}, {room + lp->columns, 0}};
    for (size_t line = 0; line < lp->lines; line++) {
        ranking *side = &sides[sparse_lp_side(lp, line)];
        side->lines[side->count] =
            (ranked_line){line, line == lp->columns ? INFINITY : values[line]};
        lp->basic[line] =
            side->lines[side->count].value > 0 && (line < lp->columns || crosses_basis(lp, line));
        side->count += lp->basic[line];
        slacks[line] = sparse_lp_slack(lp, line, values);
    }
    for (size_t side = 0; side < 2; side++) {
        qsort(sides[side].lines, sides[side].count, sizeof(ranked_line), compare_lines);
    }
    /* Each side is thinned against the other, until the block is square. */
    size_t side = sides[1].count > sides[0].count;
    do {
        TRY(keep_independent(job, lp, &sides[side], sides[1 - side]));
        side = 1 - side;
    } while (sides[side].count > sides[1 - side].count);
    for (size_t line = 0; line < lp->lines; line++) {
        values[line] = lp->basic[line] ? values[line] : slacks[line];
    }
    return sides[0].count == sides[1].count && lp->basic[lp->columns] ? SADDLE_OK : OUTCOME_GAVE_UP;
}
