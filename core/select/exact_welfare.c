#include "core/select/exact_welfare.h"

enum {
    CEILING,
    BEST,
    SPARE
};

static saddle_status find_ceiling(task *job, exact_welfare *e) {
    const integer_matrix *a = &e->game.payoffs[0];
    const integer_matrix *b = &e->game.payoffs[1];
    mpz_ptr sum = integers_new(&job->scratch, 2, a->bits + b->bits + 1);
    TRY(task_allocated(job));
    mpz_ptr most = sum + 1;
    for (size_t k = 0; k < a->rows * a->columns; k++) {
        mpz_mul(sum, a->cells + k, b->denominator);
        mpz_addmul(sum, integer_cell(b, k % a->columns, k / a->columns), a->denominator);
        if (k == 0 || mpz_cmp(sum, most) > 0) {
            mpz_swap(sum, most);
        }
        TRY(integer_spend(job, most, a->denominator));
    }
    mpz_mul(sum, a->denominator, b->denominator);
    return rational_set(job, e->sums + CEILING, most, sum);
}

saddle_status exact_welfare_init(task *job, const saddle_game *game, saddle_result *result,
                                 exact_welfare *e) {
    *e = (exact_welfare){.result = result};
    TRY(integer_game_read(job, game, &e->game));
    TRY(integer_game_reduce(job, &e->game, &e->reduced));
    TRY(equilibrium_search_init(job, &e->reduced, UINT64_MAX, &e->search));
    size_t bits = 0;
    for (size_t player = 0; player < 2; player++) {
        bits += e->game.payoffs[player].bits + integer_minor_bits(&e->reduced.payoffs[player]);
    }
    e->sums = rationals_new(&job->scratch, SPARE + 1, bits);
    TRY(task_allocated(job));
    mpq_add(e->sums + BEST, result->profile.exact_payoffs, result->profile.exact_payoffs + 1);
    return find_ceiling(job, e);
}

bool exact_welfare_take(exact_welfare *e, const saddle_profile *profile, saddle_method method) {
    mpq_add(e->sums + SPARE, profile->exact_payoffs, profile->exact_payoffs + 1);
    if (!profile->is_equilibrium ||
        (e->result->profile.is_equilibrium && mpq_cmp(e->sums + SPARE, e->sums + BEST) <= 0)) {
        return false;
    }
    mpq_swap(e->sums + SPARE, e->sums + BEST);
    e->result->profile = *profile;
    e->result->method = method;
    return true;
}

static saddle_status try_mixtures(task *job, exact_welfare *e, const mixture profile[2],
                                  saddle_method method) {
    arena_block *mark = job->output.top;
    saddle_profile measured = {0};
    TRY(mixtures_report(job, &e->game, profile, &measured, NULL));
    if (!exact_welfare_take(e, &measured, method)) {
        arena_rewind(&job->output, mark);
    }
    return SADDLE_OK;
}

saddle_status exact_welfare_offer(task *job, exact_welfare *e, const saddle_profile *near,
                                  saddle_method method) {
    TRY(equilibrium_near(job, &e->search, near->p, near->q));
    return try_mixtures(job, e, e->search.found,
                        e->search.pivoted ? SADDLE_METHOD_EXACT_PIVOTING : method);
}

static saddle_status prepare_walks(task *job, exact_welfare *e) {
    TRY(mixtures_new(job, &e->reduced, e->profile));
    for (size_t player = 0; player < 2; player++) {
        e->faces[player].rows.indices = arena_indices(&job->scratch, e->profile[1 - player].count);
        e->faces[player].columns.indices = arena_indices(&job->scratch, e->profile[player].count);
        TRY(reverse_search_init(job, &e->reduced.payoffs[1 - player], false, &e->walks[player]));
    }
    return SADDLE_OK;
}

static void read_face(exact_welfare *e, size_t player, const bool *zero) {
    labelled_face *f = &e->faces[player];
    const bool *by_player[2] = {zero, zero + e->profile[0].count};
    f->rows.count = f->columns.count = 0;
    for (int level = 1; level >= 0; level--) {
        f->level = f->rows.count;
        for (size_t k = 0; k < e->profile[1 - player].count; k++) {
            if (by_player[1 - player][k] == level) {
                list_append(&f->rows, k);
            }
        }
    }
    for (size_t k = 0; k < e->profile[player].count; k++) {
        if (!by_player[player][k]) {
            list_append(&f->columns, k);
        }
    }
}

static saddle_status try_replies(task *job, exact_welfare *e) {
    TRY(reverse_search_start(job, &e->walks[1], &e->faces[1]));
    for (;;) {
        TRY(reverse_search_next(job, &e->walks[1]));
        if (e->walks[1].finished) {
            return SADDLE_OK;
        }
        reverse_search_weights(&e->walks[1], e->profile[1]);
        TRY(try_mixtures(job, e, e->profile, SADDLE_METHOD_EXACT_PIVOTING));
    }
}

saddle_status exact_welfare_settle(task *job, exact_welfare *e, const tree_node *node) {
    TRY(e->profile[0].weights ? SADDLE_OK : prepare_walks(job, e));
    read_face(e, 0, node->faces[0].zero);
    read_face(e, 1, node->faces[1].zero);
    TRY(reverse_search_start(job, &e->walks[0], &e->faces[0]));
    for (;;) {
        TRY(reverse_search_next(job, &e->walks[0]));
        if (e->walks[0].finished) {
            return SADDLE_OK;
        }
        reverse_search_weights(&e->walks[0], e->profile[0]);
        TRY(try_replies(job, e));
    }
}

bool exact_welfare_is_ceiling(const exact_welfare *e) {
    return e->result->profile.is_equilibrium && mpq_equal(e->sums + BEST, e->sums + CEILING);
}
