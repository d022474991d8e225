#include "core/proof/exact_polytope.h"

#include "core/base/list.h"

static bool are_copies(const integer_matrix *payoffs, size_t first_reply, size_t x, size_t y,
                       mpz_ptr spare) {
    bool same = true;
    mpz_sub(spare, integer_cell(payoffs, first_reply, x), integer_cell(payoffs, first_reply, y));
    for (size_t reply = 0; reply < payoffs->rows && same; reply++) {
        mpz_sub(spare + 1, integer_cell(payoffs, reply, x), integer_cell(payoffs, reply, y));
        same = mpz_cmp(spare, spare + 1) == 0;
    }
    return same;
}

static saddle_status list_candidates(task *job, const integer_matrix *payoffs,
                                     saddle_index_list best, exact_polytope *p) {
    mpz_ptr spare = integers_new(&job->scratch, 2, payoffs->bits + 1);
    p->original = arena_indices(&job->scratch, payoffs->columns);
    p->actions.indices = arena_indices(&job->scratch, best.count);
    TRY(task_allocated(job));
    for (size_t action = 0; action < payoffs->columns; action++) {
        p->original[action] = action;
    }
    for (size_t k = 0; k < best.count; k++) {
        size_t action = best.indices[k];
        size_t c = 0;
        while (c < p->actions.count &&
               !are_copies(payoffs, p->first_reply, p->actions.indices[c], action, spare)) {
            c++;
        }
        if (c == p->actions.count) {
            list_append(&p->actions, action);
        }
        p->original[action] = p->actions.indices[c];
        TRY(task_spend(job, 40 * (c + payoffs->rows)));
        TRY(job->work < p->work_limit ? SADDLE_OK : OUTCOME_GAVE_UP);
    }
    return SADDLE_OK;
}

/* About that of pivoting every candidate in, with numbers of half the greatest length. */
static bool is_affordable(const task *job, const exact_polytope *p) {
    double limbs = (double)integer_minor_bits(&p->leads) / GMP_NUMB_BITS / 2;
    double pivots = (double)size_min(p->leads.rows, p->leads.columns);
    double cells = (double)(p->leads.rows * p->leads.columns);
    return (double)job->work + pivots * cells * (40 + limbs * limbs) < (double)p->work_limit;
}

static saddle_status write_leads(task *job, const integer_matrix *payoffs, exact_polytope *p) {
    integer_matrix *d = &p->leads;
    *d = (integer_matrix){payoffs->rows, p->actions.count, .bits = payoffs->bits + 1};
    TRY(is_affordable(job, p) ? SADDLE_OK : OUTCOME_GAVE_UP);
    d->cells = integers_new(&job->scratch, d->rows * d->columns, d->bits);
    TRY(task_allocated(job));
    for (size_t k = 0; k < d->rows * d->columns; k++) {
        size_t action = p->actions.indices[k % d->columns];
        mpz_sub(d->cells + k, integer_cell(payoffs, k / d->columns, action),
                integer_cell(payoffs, p->first_reply, action));
        mpz_add_ui(d->cells + k, d->cells + k, 1);
        TRY(task_spend(job, 20 + mpz_size(d->cells + k)));
    }
    return SADDLE_OK;
}

/* The walk's last row is an objective of its own. */
static size_t row_count(const exact_polytope *p) {
    return p->walk.form.rows - 1;
}

/* A vertex that shows something new joins the interior point, with about the same weight as each
 * of the others. */
static saddle_status note_vertex(task *job, exact_polytope *p) {
    const dictionary *d = &p->walk.form;
    bool is_new = false;
    for (size_t r = 0; r < row_count(p); r++) {
        size_t variable = p->walk.names[d->basic[r]];
        bool positive = dictionary_sign(d, r, 0) > 0;
        is_new |= positive && !p->was_positive[variable];
        *(positive ? p->was_positive + variable : p->was_zero + variable) = true;
    }
    for (size_t c = 1; c < d->columns; c++) {
        p->was_zero[p->walk.names[d->nonbasic[c]]] = true;
    }
    integer_view view;
    mpz_ptr term = p->interior + p->leads.columns;
    size_t shift = integer_minor_bits(&p->leads) - integer_bits(dictionary_determinant(d, &view));
    for (size_t r = 0; r < row_count(p) && is_new; r++) {
        size_t variable = p->walk.names[d->basic[r]];
        if (variable < p->leads.columns) {
            mpz_mul_2exp(term, dictionary_cell(d, r, 0, &view), shift);
            mpz_add(p->interior + variable, p->interior + variable, term);
        }
    }
    return task_spend(job, 20 * d->rows + d->columns);
}

saddle_status exact_polytope_init(task *job, const integer_matrix *payoffs, mixture opponent,
                                  saddle_index_list best, uint64_t work_limit, exact_polytope *p) {
    *p = (exact_polytope){.work_limit = work_limit};
    labelled_face whole = {.rows.indices = arena_indices(&job->scratch, payoffs->rows),
                           .columns.indices = arena_indices(&job->scratch, best.count)};
    TRY(task_allocated(job));
    for (int played = 1; played >= 0; played--) {
        whole.level = whole.rows.count;
        for (size_t reply = 0; reply < opponent.count; reply++) {
            if (mpz_sgn(opponent.weights + reply) == played) {
                list_append(&whole.rows, reply);
            }
        }
    }
    p->first_reply = whole.rows.indices[0];
    TRY(list_candidates(job, payoffs, best, p));
    TRY(write_leads(job, payoffs, p));
    while (whole.columns.count < p->leads.columns) {
        list_append(&whole.columns, whole.columns.count);
    }
    size_t variables = p->leads.columns + p->leads.rows;
    p->was_positive = arena_alloc(&job->scratch, variables, sizeof(bool));
    p->was_zero = arena_alloc(&job->scratch, variables, sizeof(bool));
    p->interior = integers_new(&job->scratch, p->leads.columns + 1,
                               integer_minor_bits(&p->leads) + GMP_NUMB_BITS);
    TRY(reverse_search_init(job, &p->leads, false, &p->walk));
    TRY(reverse_search_start(job, &p->walk, &whole));
    return p->walk.finished ? SADDLE_FAILED : note_vertex(job, p);
}

/* Its row, or else their number. */
static size_t row_of(const exact_polytope *p, size_t variable) {
    size_t r = 0;
    while (r < row_count(p) && p->walk.names[p->walk.form.basic[r]] != variable) {
        r++;
    }
    return r;
}

/* Bland's rule: the first column that moves the variable the right way, or else 0. */
static size_t choose_entering(const exact_polytope *p, size_t variable, size_t row, int sign) {
    const dictionary *d = &p->walk.form;
    size_t first = 0;
    for (size_t c = 1; c < d->columns; c++) {
        int rate = row < row_count(p) ? -dictionary_sign(d, row, c)
                                      : p->walk.names[d->nonbasic[c]] == variable;
        first = rate == sign && (first == 0 || d->nonbasic[c] < d->nonbasic[first]) ? c : first;
    }
    return first;
}

static saddle_status read_value(task *job, const exact_polytope *p, size_t row, double *value) {
    arena_block *mark = job->scratch.top;
    mpq_ptr fraction = rationals_new(&job->scratch, 1, integer_minor_bits(&p->leads));
    TRY(task_allocated(job));
    integer_view views[2];
    TRY(row < row_count(p)
            ? rational_set(job, fraction, dictionary_cell(&p->walk.form, row, 0, views),
                           dictionary_determinant(&p->walk.form, views + 1))
            : SADDLE_OK);
    *value = rational_figure(fraction);
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status exact_polytope_maximise(task *job, exact_polytope *p, size_t variable, int sign,
                                      double *value) {
    dictionary *d = &p->walk.form;
    while (job->work < p->work_limit) {
        size_t row = row_of(p, variable);
        size_t column = choose_entering(p, variable, row, sign);
        if (column == 0) {
            TRY(note_vertex(job, p));
            return value ? read_value(job, p, row, value) : SADDLE_OK;
        }
        TRY(dictionary_pivot(job, d, dictionary_first_blocking(d, row_count(p), column), column));
    }
    return OUTCOME_GAVE_UP;
}
