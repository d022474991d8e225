#include "core/correlated/working_set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Of cells, and of deviations. A basis near this order would take hours. */
    MOST_LINES = 1 << 16,
    /* A batch grows with the support, so that rounds are few, and has this many more. */
    EXTRA_CELLS = 24,
    EXTRA_ROWS = 3
};

saddle_status working_set_new(task *job, const incentive_lp *lp, working_set *set) {
    size_t rows = 0;
    for (size_t player = lp->first_player; player < 2; player++) {
        size_t advices = player == 0 ? lp->objective.rows : lp->objective.columns;
        rows += (lp->coarse ? 1 : advices) * lp->players[player].actions;
    }
    *set = (working_set){.most_cells = size_min(incentive_lp_cells(lp), MOST_LINES),
                         .most_rows = size_min(rows, MOST_LINES),
                         .basic_fallback = true};
    set->cells = arena_alloc(&job->scratch, set->most_cells, sizeof(saddle_cell));
    set->rows = arena_alloc(&job->scratch, set->most_rows, sizeof(deviation));
    set->listed = arena_alloc(
        &job->scratch, incentive_lp_cells(lp) + set->most_cells + set->most_rows, sizeof(bool));
    TRY(task_allocated(job));
    set->basic_cells = set->listed + incentive_lp_cells(lp);
    set->basic_rows = set->basic_cells + set->most_cells;
    return SADDLE_OK;
}

void working_set_restart(const incentive_lp *lp, working_set *set) {
    size_t rows = 0;
    for (size_t r = 0; r < set->row_count; r++) {
        if (set->rows[r].price > 0) {
            set->rows[rows] = set->rows[r];
            set->basic_rows[rows++] = false;
        }
    }
    memset(set->listed, 0, incentive_lp_cells(lp) * sizeof(bool));
    set->cell_count = 0;
    set->row_count = rows;
    set->basic_fallback = true;
}

void working_set_clear(const incentive_lp *lp, working_set *set) {
    set->row_count = 0;
    working_set_restart(lp, set);
}

void working_set_keep_basis(const incentive_lp *lp, working_set *set) {
    size_t cells = 0;
    for (size_t k = 0; k < set->cell_count; k++) {
        set->listed[cell_index(lp, set->cells[k])] = set->basic_cells[k];
        if (set->basic_cells[k]) {
            set->cells[cells] = set->cells[k];
            set->basic_cells[cells++] = true;
        }
    }
    size_t rows = 0;
    for (size_t r = 0; r < set->row_count; r++) {
        if (set->basic_rows[r]) {
            set->rows[rows] = set->rows[r];
            set->basic_rows[rows++] = true;
        }
    }
    set->cell_count = cells;
    set->row_count = rows;
}

size_t working_set_support(const working_set *set) {
    size_t support = 0;
    for (size_t k = 0; k < set->cell_count; k++) {
        support += set->basic_cells[k];
    }
    return support;
}

size_t working_set_batch(const working_set *set) {
    return EXTRA_CELLS + 2 * working_set_support(set);
}

saddle_status working_set_add_cell(working_set *set, const incentive_lp *lp, saddle_cell cell) {
    if (set->cell_count == set->most_cells) {
        return OUTCOME_GAVE_UP;
    }
    set->listed[cell_index(lp, cell)] = true;
    set->basic_cells[set->cell_count] = false;
    set->cells[set->cell_count++] = cell;
    return SADDLE_OK;
}

saddle_status working_set_add_row(working_set *set, deviation row) {
    if (set->row_count == set->most_rows) {
        return OUTCOME_GAVE_UP;
    }
    set->basic_rows[set->row_count] = false;
    set->rows[set->row_count++] = row;
    return SADDLE_OK;
}

/* ---- Choosing a batch ---- */

typedef struct {
    double score;
    size_t index;
} candidate;

/* The best `wanted` so far are among `candidates`, which has room for twice as many. */
typedef struct {
    candidate *candidates;
    size_t count, wanted;
    double threshold;
} shortlist;

static int compare_candidates(const void *left, const void *right) {
    const candidate *x = left;
    const candidate *y = right;
    if (x->score != y->score) {
        return x->score > y->score ? -1 : 1;
    }
    return (x->index > y->index) - (x->index < y->index);
}

static void shorten(shortlist *list) {
    qsort(list->candidates, list->count, sizeof(candidate), compare_candidates);
    if (list->count > list->wanted) {
        list->count = list->wanted;
        list->threshold = list->candidates[list->count - 1].score;
    }
}

/* `excluded` may be NULL. */
static saddle_status choose_best(task *job, const double *scores, const bool *excluded,
                                 size_t count, shortlist *list) {
    const size_t work_per_comparison = 8;
    list->candidates = arena_alloc(&job->scratch, 2 * list->wanted, sizeof(candidate));
    TRY(task_allocated(job));
    for (size_t k = 0; k < count; k++) {
        if (scores[k] > list->threshold && !(excluded && excluded[k])) {
            list->candidates[list->count++] = (candidate){scores[k], k};
            if (list->count == 2 * list->wanted) {
                shorten(list);
                TRY(task_spend(job, work_per_comparison * 16 * list->wanted));
            }
        }
    }
    shorten(list);
    return task_spend(job, count);
}

saddle_status working_set_add_cells(task *job, const incentive_lp *lp, const double *scores,
                                    double threshold, size_t batch, working_set *set) {
    shortlist list = {.wanted = batch, .threshold = batch > 0 ? threshold : INFINITY};
    arena_block *mark = job->scratch.top;
    TRY(choose_best(job, scores, set->listed, incentive_lp_cells(lp), &list));
    for (size_t k = 0; k < list.count; k++) {
        TRY(working_set_add_cell(set, lp, cell_at(lp, list.candidates[k].index)));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status working_set_add_rows(task *job, const incentive_lp *lp, const advice_group *group,
                                   double *scores, working_set *set, bool *stuck) {
    for (size_t r = 0; r < set->row_count; r++) {
        const deviation *row = set->rows + r;
        if (row->player == group->player && row->advice == group->advice) {
            if (stuck && scores[row->action] > 0) {
                *stuck = true;
            }
            scores[row->action] = 0;
        }
    }
    shortlist list = {.wanted = EXTRA_ROWS + group->count};
    TRY(choose_best(job, scores, NULL, lp->players[group->player].actions, &list));
    for (size_t k = 0; k < list.count; k++) {
        deviation row = {group->player, group->advice, list.candidates[k].index, 0};
        TRY(working_set_add_row(set, row));
    }
    return task_spend(job, set->row_count);
}
