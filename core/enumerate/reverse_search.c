/* The reverse search of Avis and Fukuda. The simplex method leads from every basis to the first
 * one; walking that tree backwards visits them all and needs no memory of where it has been.
 * Relaxing each variable v to v ≥ −ε^(v+1) removes all ties. */
#include "core/enumerate/reverse_search.h"

#include <string.h>

/* Column 0 holds no variable. */
enum {
    NO_COLUMN = 0
};
static const size_t NO_ROW = SIZE_MAX;

/* Few branches of the tree are deeper than this, and a large dictionary gets no trail at all. */
enum {
    TRAIL_ROOM = 6,
    MOST_WAYPOINT_BITS = 1 << 24
};

saddle_status reverse_search_init(task *job, const integer_matrix *payoffs, bool long_walk,
                                  reverse_search *walk) {
    size_t bits = payoffs->rows * payoffs->columns * integer_minor_bits(payoffs);
    *walk = (reverse_search){.payoffs = payoffs};
    walk->trail_room = long_walk && bits <= MOST_WAYPOINT_BITS ? TRAIL_ROOM : 0;
    walk->trail = arena_alloc(&job->scratch, walk->trail_room, sizeof(waypoint));
    walk->names = arena_indices(&job->scratch, payoffs->rows + payoffs->columns);
    TRY(dictionary_init(job, payoffs, &walk->form));
    for (size_t k = 0; k < walk->trail_room; k++) {
        TRY(dictionary_init(job, payoffs, &walk->trail[k].form));
    }
    return SADDLE_OK;
}

/* The last row is the objective. */
static size_t objective_row(const dictionary *d) {
    return d->rows - 1;
}

/* ---- Finding a first vertex ---- */

static saddle_status impose_equalities(task *job, dictionary *d, size_t level, bool *empty) {
    for (size_t row = 0; row < level && !*empty; row++) {
        size_t column = d->columns - 1;
        while (column != NO_COLUMN && dictionary_sign(d, row, column) == 0) {
            column--;
        }
        if (column == NO_COLUMN) {
            *empty = dictionary_sign(d, row, 0) != 0;
        } else {
            TRY(dictionary_pivot(job, d, row, column));
            dictionary_drop_column(d, column);
        }
    }
    return SADDLE_OK;
}

/* The dual simplex method with no objective. Taking the first variable each time cannot cycle. */
static saddle_status reach_feasibility(task *job, dictionary *d, bool *empty) {
    while (!*empty) {
        size_t row = NO_ROW;
        for (size_t i = 0; i < d->rows; i++) {
            if (dictionary_sign(d, i, 0) < 0 && (row == NO_ROW || d->basic[i] < d->basic[row])) {
                row = i;
            }
        }
        if (row == NO_ROW) {
            break;
        }
        size_t column = dictionary_first_negative(d, row);
        *empty = column == NO_COLUMN;
        TRY(*empty ? SADDLE_OK : dictionary_pivot(job, d, row, column));
    }
    return SADDLE_OK;
}

/* Heeds only the face's first `rows` rows. */
static saddle_status find_vertex(task *job, reverse_search *walk, const labelled_face *within,
                                 size_t rows) {
    dictionary *d = &walk->form;
    dictionary_load(d, walk->payoffs, (saddle_index_list){rows, within->rows.indices},
                    within->columns);
    TRY(task_spend(job, d->rows * d->columns));
    TRY(impose_equalities(job, d, within->level, &walk->finished));
    return reach_feasibility(job, d, &walk->finished);
}

saddle_status reverse_search_start(task *job, reverse_search *walk, const labelled_face *within) {
    dictionary *d = &walk->form;
    walk->finished = false;
    /* The equalities alone rule out most faces, at half the cost. */
    TRY(find_vertex(job, walk, within, within->level));
    if (walk->finished) {
        return SADDLE_OK;
    }
    TRY(find_vertex(job, walk, within, within->rows.count));
    /* With the basic variables numbered first, this basis is feasible under the relaxation. */
    size_t count = 0;
    for (size_t i = 0; i < d->rows; i++) {
        walk->names[count] = d->basic[i];
        d->basic[i] = count++;
    }
    for (size_t j = 1; j < d->columns; j++) {
        walk->names[count] = d->nonbasic[j];
        d->nonbasic[j] = count++;
    }
    dictionary_add_objective(d);
    walk->column = 1;
    walk->unreported = true;
    walk->trail_end = walk->trail_count = 0;
    return SADDLE_OK;
}

/* ---- Walking ---- */

/* Whether row i blocks the column's variable sooner than row k does. */
static bool blocks_sooner(const dictionary *d, size_t i, size_t k, size_t column) {
    int order = dictionary_minor_sign(d, i, 0, k, column);
    if (order != 0) {
        return order < 0;
    }
    size_t deciding = size_min(d->basic[i], d->basic[k]);
    order = d->basic[i] < d->basic[k] ? 1 : -1;
    for (size_t j = 1; j < d->columns; j++) {
        int sign = d->nonbasic[j] < deciding ? dictionary_minor_sign(d, i, j, k, column) : 0;
        if (sign != 0) {
            deciding = d->nonbasic[j];
            order = sign;
        }
    }
    return order < 0;
}

/* The polytope is bounded, so some row blocks. */
static saddle_status find_blocking(task *job, const dictionary *d, size_t column, size_t *row) {
    size_t work = dictionary_minor_work(d);
    *row = NO_ROW;
    for (size_t i = 0; i < objective_row(d); i++) {
        if (dictionary_sign(d, i, column) > 0) {
            *row = *row == NO_ROW || blocks_sooner(d, i, *row, column) ? i : *row;
            TRY(d->wide ? task_spend(job, work) : SADDLE_OK);
        }
    }
    return *row == NO_ROW ? SADDLE_FAILED : task_spend(job, work * (d->rows + d->columns));
}

/* Whether, after this pivot, the variable that left would be the first to improve the objective. */
static bool leads_to_child(const dictionary *d, size_t row, size_t column) {
    for (size_t j = 1; j < d->columns; j++) {
        if (j != column && d->nonbasic[j] < d->basic[row] &&
            dictionary_minor_sign(d, objective_row(d), j, row, column) < 0) {
            return false;
        }
    }
    return true;
}

/* Of the bases of one vertex, exactly one cannot swap a zero variable for an earlier one. */
static bool represents_vertex(const dictionary *d) {
    for (size_t i = 0; i < objective_row(d); i++) {
        for (size_t j = 1; j < d->columns && dictionary_sign(d, i, 0) == 0; j++) {
            if (d->nonbasic[j] < d->basic[i] && dictionary_sign(d, i, j) != 0) {
                return false;
            }
        }
    }
    return true;
}

static void leave_waypoint(reverse_search *walk) {
    if (walk->trail_room > 0) {
        waypoint *saved = &walk->trail[walk->trail_end++ % TRAIL_ROOM];
        dictionary_copy(&saved->form, &walk->form);
        saved->column = walk->column;
        walk->trail_count = size_min(walk->trail_count + 1, TRAIL_ROOM);
    }
}

static void return_to_waypoint(reverse_search *walk) {
    waypoint *saved = &walk->trail[--walk->trail_end % TRAIL_ROOM];
    dictionary left = walk->form;
    walk->form = saved->form;
    walk->column = saved->column;
    saved->form = left;
    walk->trail_count--;
}

static saddle_status try_descending(task *job, reverse_search *walk) {
    dictionary *d = &walk->form;
    size_t column = walk->column++;
    size_t row = 0;
    if (dictionary_sign(d, objective_row(d), column) <= 0) {
        return SADDLE_OK;
    }
    TRY(find_blocking(job, d, column, &row));
    if (leads_to_child(d, row, column)) {
        leave_waypoint(walk);
        TRY(dictionary_pivot(job, d, row, column));
        walk->column = 1;
        walk->unreported = represents_vertex(d);
    }
    return SADDLE_OK;
}

static saddle_status ascend(task *job, reverse_search *walk) {
    if (walk->trail_count > 0) {
        return_to_waypoint(walk);
        return SADDLE_OK;
    }
    dictionary *d = &walk->form;
    size_t column = dictionary_first_negative(d, objective_row(d));
    size_t row = 0;
    if (column == NO_COLUMN) {
        walk->finished = true;
        return SADDLE_OK;
    }
    walk->column = column + 1;
    TRY(find_blocking(job, d, column, &row));
    return dictionary_pivot(job, d, row, column);
}

saddle_status reverse_search_step(task *job, reverse_search *walk, bool *found) {
    if (!walk->unreported) {
        TRY(walk->column < walk->form.columns ? try_descending(job, walk) : ascend(job, walk));
    }
    *found = walk->unreported;
    walk->unreported = false;
    return SADDLE_OK;
}

saddle_status reverse_search_next(task *job, reverse_search *walk) {
    for (bool found = false; !walk->finished && !found;) {
        TRY(reverse_search_step(job, walk, &found));
    }
    return SADDLE_OK;
}

void reverse_search_signs(const reverse_search *walk, bool *positive) {
    const dictionary *d = &walk->form;
    memset(positive, 0, (walk->payoffs->rows + walk->payoffs->columns) * sizeof(bool));
    for (size_t i = 0; i < objective_row(d); i++) {
        positive[walk->names[d->basic[i]]] = dictionary_sign(d, i, 0) > 0;
    }
}

void reverse_search_weights(const reverse_search *walk, mixture out) {
    const dictionary *d = &walk->form;
    for (size_t k = 0; k < out.count; k++) {
        mpz_set_ui(out.weights + k, 0);
    }
    for (size_t i = 0; i < objective_row(d); i++) {
        size_t variable = walk->names[d->basic[i]];
        integer_view view;
        if (variable < out.count) {
            mpz_set(out.weights + variable, dictionary_cell(d, i, 0, &view));
        }
    }
}
