/* The faces in integers. A weight or a slack is positive somewhere just if its maximum is. */
#include "core/base/list.h"
#include "core/linalg/vector.h"
#include "core/proof/exact_polytope.h"
#include "core/proof/faces.h"

/* Some seconds. */
static const uint64_t MOST_WORK = 3000000000;

/* x/y · 2^shift, to a few units in the last place. */
static double quotient(mpz_srcptr x, mpz_srcptr y, long shift) {
    long above = 0;
    long below = 0;
    double ratio = mpz_get_d_2exp(&above, x) / mpz_get_d_2exp(&below, y);
    return scalbln(ratio, above - below + shift);
}

/* Given the face's originals and playable actions, reads their copies and probabilities. */
static saddle_status read_interior(task *job, mixture interior, optimal_face *face) {
    arena_block *mark = job->output.top;
    double *strategy = NULL;
    mpq_ptr fractions = NULL;
    face->copies = arena_doubles(&job->scratch, 2 * face->playable.count + face->actions);
    TRY(mixture_publish(job, interior, &strategy, &fractions));
    face->interior = face->copies + face->playable.count;
    double *copies = face->interior + face->playable.count;
    for (size_t action = 0; action < face->actions; action++) {
        copies[face->original[action]]++;
    }
    for (size_t k = 0; k < face->playable.count; k++) {
        face->copies[k] = copies[face->playable.indices[k]];
        face->interior[k] = face->copies[k] * strategy[face->playable.indices[k]];
    }
    arena_rewind(&job->output, mark);
    return SADDLE_OK;
}

/* ---- Describing a face ---- */

/* The weight that counts most in the row, so that the doubles lose least; or else 0. */
static size_t choose_basic(const exact_polytope *p, const dictionary *d, size_t row) {
    size_t chosen = 0;
    size_t most = 0;
    integer_view view;
    for (size_t c = 1; c < d->columns; c++) {
        size_t bits = integer_bits(dictionary_cell(d, row, c, &view)) +
                      integer_bits(p->interior + d->nonbasic[c]);
        if (dictionary_sign(d, row, c) != 0 && bits > most) {
            most = bits;
            chosen = c;
        }
    }
    return chosen;
}

/* Leaves the dictionary with the free weights as its columns, and with no constant. */
static saddle_status eliminate(task *job, exact_polytope *p) {
    dictionary *d = &p->walk.form;
    saddle_index_list rows = {0, arena_indices(&job->scratch, p->leads.rows)};
    saddle_index_list columns = {0, arena_indices(&job->scratch, p->leads.columns)};
    TRY(task_allocated(job));
    for (size_t variable = 0; variable < p->leads.columns + p->leads.rows; variable++) {
        if (variable >= p->leads.columns) {
            list_append(&rows, variable - p->leads.columns);
        } else if (p->was_positive[variable]) {
            list_append(&columns, variable);
        }
    }
    dictionary_load(d, &p->leads, rows, columns);
    TRY(dictionary_pivot(job, d, p->first_reply, 0)); /* the constant becomes Σx */
    for (size_t row = 0; row < d->rows; row++) {
        bool is_level = row != p->first_reply && !p->was_positive[p->leads.columns + row];
        size_t column = is_level ? choose_basic(p, d, row) : 0;
        if (column != 0) {
            TRY(dictionary_pivot(job, d, row, column));
            dictionary_drop_column(d, column);
        }
    }
    return SADDLE_OK;
}

/* Writes the basic variable of a row in the free weights. That of a slack gets any scale. */
static void read_row(const dictionary *d, size_t row, bool is_slack, double *out) {
    integer_view views[2];
    mpz_srcptr determinant = dictionary_determinant(d, views);
    size_t bits = 0;
    for (size_t c = 1; c < d->columns; c++) {
        bits = size_max(bits, integer_bits(dictionary_cell(d, row, c, views + 1)));
    }
    long shift = is_slack ? (long)integer_bits(determinant) - (long)bits : 0;
    for (size_t c = 1; c < d->columns; c++) {
        out[c - 1] = 0 - quotient(dictionary_cell(d, row, c, views + 1), determinant, shift);
    }
}

/* `columns` gets the playable actions' columns of the polytope. */
static saddle_status describe(task *job, exact_polytope *p, size_t *columns, optimal_face *face) {
    const dictionary *d = &p->walk.form;
    TRY(eliminate(job, p));
    saddle_index_list playable = {0, columns};
    for (size_t c = 1; c < d->columns; c++) {
        list_append(&playable, d->nonbasic[c]);
    }
    face->free_count = playable.count;
    for (size_t row = 0; row < d->rows; row++) {
        if (row != p->first_reply && d->basic[row] < p->leads.columns) {
            list_append(&playable, d->basic[row]);
        }
    }
    face->playable = (saddle_index_list){0, arena_indices(&job->scratch, playable.count)};
    TRY(task_allocated(job));
    while (face->playable.count < playable.count) {
        list_append(&face->playable, p->actions.indices[columns[face->playable.count]]);
    }
    TRY(face_new_constraints(job, d->rows, face));
    for (size_t row = 0, basic = 0; row < d->rows; row++) {
        if (p->was_positive[p->leads.columns + row]) {
            read_row(d, row, true, matrix_row(face->constraints, face->constraints.rows));
            face_keep_constraint(face, row, NAN);
        } else if (row != p->first_reply && d->basic[row] < p->leads.columns) {
            read_row(d, row, false, matrix_row(face->constraints, basic++));
        }
        TRY(task_spend(job, 40 * d->columns));
    }
    return SADDLE_OK;
}

/* ---- The search ---- */

/* `ends` has a least and a most for each candidate, or is NULL. */
static saddle_status explore(task *job, exact_polytope *p, double *ends) {
    size_t count = p->leads.columns;
    for (size_t variable = 0; variable < count + p->leads.rows; variable++) {
        double *most = ends && variable < count ? ends + 2 * variable + 1 : NULL;
        TRY(most || !p->was_positive[variable] ? exact_polytope_maximise(job, p, variable, 1, most)
                                               : SADDLE_OK);
    }
    for (size_t k = 0; k < count && ends; k++) {
        TRY(p->was_zero[k] ? SADDLE_OK : exact_polytope_maximise(job, p, k, -1, ends + 2 * k));
    }
    return SADDLE_OK;
}

static saddle_status find_face(task *job, exact_polytope *p, bool with_extremes, size_t player,
                               optimal_faces *faces) {
    optimal_face *face = &faces->of[player];
    size_t count = p->leads.columns;
    double *ends = with_extremes ? arena_doubles(&job->scratch, 4 * count) : NULL;
    size_t *columns = arena_indices(&job->scratch, count);
    mixture interior = {face->actions, integers_new(&job->scratch, face->actions, 0)};
    TRY(task_allocated(job));
    TRY(explore(job, p, ends));
    face->original = p->original;
    TRY(describe(job, p, columns, face));
    faces->extremes[player] = ends ? ends + 2 * count : NULL;
    for (size_t k = 0; k < 2 * face->playable.count && ends; k++) {
        faces->extremes[player][k] = ends[2 * columns[k / 2] + k % 2];
    }
    for (size_t k = 0; k < face->playable.count; k++) {
        mpz_swap(interior.weights + face->playable.indices[k], p->interior + columns[k]);
    }
    faces->interior[player] = interior;
    TRY(mixture_share_out(job, face->original, interior));
    return read_interior(job, interior, face);
}

saddle_status faces_find_exactly(task *job, const integer_game *game, const mixture vertex[2],
                                 bool with_extremes, optimal_faces *faces) {
    uint64_t work_limit = job->work + MOST_WORK;
    arena_block *mark = job->output.top;
    saddle_profile figures = {0};
    saddle_index_list best[2];
    exact_polytope polytopes[2];
    *faces = (optimal_faces){.of = {{.actions = vertex[0].count}, {.actions = vertex[1].count}}};
    TRY(mixtures_measure(job, game, vertex, &figures, best));
    TRY(figures.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP);
    for (size_t player = 0; player < 2; player++) {
        TRY(exact_polytope_init(job, &game->payoffs[1 - player], vertex[1 - player], best[player],
                                work_limit, &polytopes[player]));
        TRY(find_face(job, &polytopes[player], with_extremes, player, faces));
    }
    arena_rewind(&job->output, mark);
    faces->proven = true;
    return SADDLE_OK;
}

saddle_status faces_of_exact_vertex(task *job, const integer_game *game, const mixture vertex[2],
                                    optimal_faces *faces) {
    arena_block *mark = job->output.top;
    saddle_profile figures = {0};
    saddle_index_list best[2];
    *faces = (optimal_faces){.interior = {vertex[0], vertex[1]}};
    TRY(mixtures_measure(job, game, vertex, &figures, best));
    bool strict = figures.is_equilibrium;
    for (size_t player = 0; player < 2; player++) {
        size_t *indices = arena_indices(&job->scratch, vertex[player].count + best[player].count);
        TRY(task_allocated(job));
        optimal_face *face = &faces->of[player];
        *face = (optimal_face){
            vertex[player].count, indices, {0, indices + vertex[player].count}, .free_count = 1};
        for (size_t k = 0; k < face->actions; k++) {
            indices[k] = k;
        }
        for (size_t k = 0; k < best[player].count; k++) {
            strict &= mpz_sgn(vertex[player].weights + best[player].indices[k]) > 0;
            list_append(&face->playable, best[player].indices[k]);
        }
        TRY(strict ? read_interior(job, vertex[player], face) : SADDLE_OK);
    }
    arena_rewind(&job->output, mark);
    faces->proven = strict;
    return strict ? SADDLE_OK : OUTCOME_GAVE_UP;
}
