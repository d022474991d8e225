/* The program of mixed.h in integers, with every b at 1. Floating point has usually found all the
 * rivals and replies that matter, so it is simply solved afresh whenever one more joins. */
#include "core/dominance/mixed.h"
#include "core/rational/dictionary.h"

/* Its unknowns are the rivals and then the margin, and its rows the replies and then the objective.
 */
typedef struct {
    dictionary form;
    size_t unknowns;
    mpz_ptr gain, extreme, lead;
} program;

static void find_lead(const mixed_search *search, size_t reply, size_t rival, mpz_ptr lead) {
    mpz_sub(lead, integer_cell(search->exact, rival, reply),
            integer_cell(search->exact, search->action, reply));
}

/* A rival's coefficient in the objective. */
static void find_total_lead(const mixed_search *search, size_t rival, mpz_ptr lead) {
    mpz_sub(lead, search->exact_totals + rival, search->exact_totals + search->action);
}

static saddle_status pose(task *job, const mixed_search *search, program *lp) {
    saddle_index_list rivals = search->rivals;
    saddle_index_list replies = search->replies;
    integer_matrix m = {.rows = replies.count + 1, .columns = rivals.count + 1, .bits = 1};
    m.cells = integers_new(&job->scratch, m.rows * m.columns, search->exact->bits + GMP_NUMB_BITS);
    size_t *numbers = arena_indices(&job->scratch, size_max(m.rows, m.columns));
    TRY(task_allocated(job));
    for (size_t k = 0; k < m.rows * m.columns; k++) {
        size_t r = k / m.columns;
        size_t c = k % m.columns;
        if (c == rivals.count) {
            mpz_set_si(m.cells + k, search->weak ? 0 : r == replies.count ? 1 : -1);
        } else if (r == replies.count) {
            find_total_lead(search, rivals.indices[c], m.cells + k);
        } else {
            find_lead(search, replies.indices[r], rivals.indices[c], m.cells + k);
        }
        mpz_neg(m.cells + k, m.cells + k);
        m.bits = size_max(m.bits, integer_bits(m.cells + k));
        numbers[r] = r;
        numbers[c] = c;
    }
    lp->unknowns = m.columns;
    lp->gain = integers_new(&job->scratch, 3,
                            integer_minor_bits(&m) + search->exact->bits + GMP_NUMB_BITS);
    TRY(dictionary_init(job, &m, &lp->form));
    lp->extreme = lp->gain + 1;
    lp->lead = lp->gain + 2;
    dictionary_load(&lp->form, &m, (saddle_index_list){m.rows, numbers},
                    (saddle_index_list){m.columns, numbers});
    return task_spend(job, m.rows * m.columns * (1 + m.bits / GMP_NUMB_BITS));
}

/* The simplex method with Bland's rule. Sets `ray` to a column that nothing blocks, or else to 0.
 */
static saddle_status find_ray(task *job, dictionary *d, size_t *ray) {
    for (;;) {
        *ray = dictionary_first_negative(d, d->rows - 1);
        size_t row = *ray == 0 ? d->rows - 1 : dictionary_first_blocking(d, d->rows - 1, *ray);
        if (row == d->rows - 1) {
            return SADDLE_OK;
        }
        TRY(dictionary_pivot(job, d, row, *ray));
    }
}

/* Adds the candidate that gains most against the dual's belief, if any gains. */
static saddle_status add_rival(task *job, mixed_search *search, program *lp, bool *added) {
    const dictionary *d = &lp->form;
    integer_view view;
    size_t best = NO_ACTION;
    mpz_set_ui(lp->extreme, 0);
    for (size_t k = 0; k < search->candidates.count; k++) {
        size_t rival = search->candidates.indices[k];
        find_total_lead(search, rival, lp->lead);
        mpz_mul(lp->gain, lp->lead, dictionary_determinant(d, &view));
        search->belief.count = 0;
        for (size_t c = 1; c < d->columns; c++) {
            if (d->nonbasic[c] >= lp->unknowns && dictionary_sign(d, d->rows - 1, c) > 0) {
                size_t reply = search->replies.indices[d->nonbasic[c] - lp->unknowns];
                mpz_srcptr weight = dictionary_cell(d, d->rows - 1, c, &view);
                list_append(&search->belief, reply);
                find_lead(search, reply, rival, lp->lead);
                mpz_addmul(lp->gain, weight, lp->lead);
                TRY(integer_spend(job, weight, lp->lead));
            }
        }
        if (mpz_cmp(lp->gain, lp->extreme) > 0) {
            mpz_swap(lp->gain, lp->extreme);
            best = rival;
        }
    }
    *added = best != NO_ACTION;
    return !*added || list_insert(&search->rivals, best) ? SADDLE_OK : SADDLE_FAILED;
}

static saddle_status read_mixture(task *job, mixed_search *search, const program *lp, size_t ray,
                                  mixture *mix) {
    const dictionary *d = &lp->form;
    integer_view view;
    size_t bits = (search->exact->bits + 2 * (size_t)GMP_NUMB_BITS) * size_min(d->rows, d->columns);
    mpz_ptr weights = integers_new(&job->scratch, lp->unknowns, bits);
    TRY(task_allocated(job));
    if (d->nonbasic[ray] < lp->unknowns) {
        mpz_set(weights + d->nonbasic[ray], dictionary_determinant(d, &view));
    }
    for (size_t r = 0; r < d->rows; r++) {
        if (d->basic[r] < lp->unknowns) {
            mpz_neg(weights + d->basic[r], dictionary_cell(d, r, ray, &view));
        }
    }
    search->by.count = 0;
    for (size_t k = 0; k < search->rivals.count; k++) {
        if (mpz_sgn(weights + k) > 0) {
            mpz_swap(weights + search->by.count, weights + k);
            list_append(&search->by, search->rivals.indices[k]);
        }
    }
    *mix = (mixture){search->by.count, weights};
    return SADDLE_OK;
}

/* Checks the mixture against every kept reply, and adds the worst against which it fails. */
static saddle_status add_reply(task *job, mixed_search *search, program *lp, mixture mix,
                               bool *added) {
    saddle_index_list replies = search->game->kept[1 - search->player];
    size_t worst = NO_ACTION;
    bool ever_better = false;
    mpz_set_ui(lp->extreme, search->weak ? 0 : 1);
    for (size_t r = 0; r < replies.count; r++) {
        mpz_set_ui(lp->gain, 0);
        for (size_t k = 0; k < mix.count; k++) {
            find_lead(search, replies.indices[r], search->by.indices[k], lp->lead);
            mpz_addmul(lp->gain, mix.weights + k, lp->lead);
            TRY(integer_spend(job, mix.weights + k, lp->lead));
        }
        ever_better |= mpz_sgn(lp->gain) > 0;
        if (mpz_cmp(lp->gain, lp->extreme) < 0) {
            mpz_swap(lp->gain, lp->extreme);
            worst = replies.indices[r];
        }
    }
    *added = worst != NO_ACTION;
    return (*added ? list_insert(&search->replies, worst) : ever_better) ? SADDLE_OK
                                                                         : SADDLE_FAILED;
}

saddle_status mixed_dominator_exact(task *job, mixed_search *search, bool *dominated,
                                    mixture *weights) {
    arena_block *mark = job->scratch.top;
    for (bool added = true; added;) {
        arena_rewind(&job->scratch, mark);
        program lp;
        size_t ray = 0;
        TRY(pose(job, search, &lp));
        TRY(find_ray(job, &lp.form, &ray));
        *dominated = ray != 0;
        if (*dominated) {
            TRY(read_mixture(job, search, &lp, ray, weights));
            TRY(add_reply(job, search, &lp, *weights, &added));
        } else {
            TRY(add_rival(job, search, &lp, &added));
        }
    }
    return SADDLE_OK;
}
