/* The judges in integers of faces that floating point has described. */
#include "core/base/list.h"
#include "core/linalg/vector.h"
#include "core/proof/faces.h"
#include "core/rational/dixon.h"

/* The opponent's playable actions earn one payoff against a player's weights. The unknowns are that
 * payoff and those weights, so the rank must be one more than the basic actions. All free actions
 * but the first are merged into one random combination, which keeps any excess of rank. */
typedef struct {
    size_t player;
    optimal_face faces[2]; /* the player's, and the opponent's */
    /* The opponent's payoffs, in rows by the opponent's action: for a `block`, only the playable.
     */
    matrix block;
    const integer_matrix *integers; /* or else the block's doubles count */
    integer_view *view;
    /* For each of the two: that combination's payoffs against the other's playable actions. */
    mpz_ptr merged[2];
} indifference;

/* By positions among the playable actions. NULL for a 0, which most payoffs of a large tie are. */
static mpz_srcptr payoff_at(const indifference *c, size_t own, size_t other) {
    if (!c->block.cells) {
        return integer_cell(c->integers, c->faces[1].playable.indices[other],
                            c->faces[0].playable.indices[own]);
    }
    if (c->integers) {
        return integer_cell(c->integers, other, own);
    }
    double payoff = matrix_row(c->block, other)[own];
    return payoff == 0 ? NULL : integer_from_machine(c->view, (int64_t)payoff);
}

static bool is_merged(const optimal_face *face, size_t position) {
    return position > 0 && position < face->free_count;
}

/* Positions 1 stand for the combinations, unless there is no such free action. The last unknown is
 * the payoff. */
static mpz_srcptr coefficient(const void *context, size_t equation, size_t variable) {
    const indifference *c = context;
    bool merged[2] = {is_merged(&c->faces[0], variable), is_merged(&c->faces[1], equation)};
    if (variable == c->faces[0].playable.count) {
        return merged[1] ? c->merged[1] + variable : integer_from_machine(c->view, 1);
    }
    if (merged[0] || merged[1]) {
        return merged[0] ? c->merged[0] + equation : c->merged[1] + variable;
    }
    mpz_srcptr payoff = payoff_at(c, variable, equation);
    return payoff ? payoff : integer_from_machine(c->view, 0);
}

static unsigned long merging_weight(size_t player, size_t position) {
    return random_bits(&(random_stream){2 * position + player}) >> 32;
}

static saddle_status merge_free_actions(task *job, indifference *c) {
    const optimal_face *faces = c->faces;
    size_t bits = 3 * (size_t)GMP_NUMB_BITS + (c->integers ? c->integers->bits : 0);
    c->merged[0] = integers_new(&job->scratch, faces[1].playable.count, bits);
    c->merged[1] = integers_new(&job->scratch, faces[0].playable.count + 1, bits);
    TRY(task_allocated(job));
    for (size_t i = 0; i < faces[0].playable.count; i++) {
        bool merges = is_merged(&faces[0], i);
        unsigned long weight = merging_weight(0, i);
        for (size_t j = 0; j < (merges ? faces[1].playable.count : faces[1].free_count); j++) {
            mpz_srcptr payoff = merges || j > 0 ? payoff_at(c, i, j) : NULL;
            if (payoff && is_merged(&faces[1], j)) {
                mpz_addmul_ui(c->merged[1] + i, payoff, merging_weight(1, j));
            } else if (payoff) {
                mpz_addmul_ui(c->merged[0] + j, payoff, weight);
            }
        }
        if (merges && faces[1].free_count > 1) {
            mpz_addmul_ui(c->merged[0] + 1, c->merged[1] + i, weight);
        }
        TRY(task_spend(job, (8 + bits / GMP_NUMB_BITS) * faces[1].playable.count));
    }
    mpz_ptr total = c->merged[1] + faces[0].playable.count;
    for (size_t j = 1; j < faces[1].free_count; j++) {
        mpz_add_ui(total, total, merging_weight(1, j));
    }
    return SADDLE_OK;
}

static saddle_status check_rank(task *job, const optimal_faces *faces, indifference c) {
    c.faces[0] = faces->of[c.player];
    c.faces[1] = faces->of[1 - c.player];
    arena_block *mark = job->scratch.top;
    integer_view view;
    c.view = &view;
    saddle_index_list kept[2];
    for (size_t player = 0; player < 2; player++) {
        const optimal_face *face = &c.faces[player];
        kept[player] =
            (saddle_index_list){0, arena_indices(&job->scratch, face->playable.count + 1)};
        TRY(task_allocated(job));
        for (size_t k = 0; k < face->playable.count + (player == 0); k++) {
            if (k < 2 || !is_merged(face, k)) {
                list_append(&kept[player], k);
            }
        }
    }
    TRY(merge_free_actions(job, &c));
    linear_system system = {coefficient, &c, kept[1], kept[0],
                            .prime = dixon_draw_prime(&(random_stream){0})};
    TRY(dixon_select(job, &system));
    arena_rewind(&job->scratch, mark);
    return system.unknowns.count == face_basic_count(&c.faces[0]) + 1 ? SADDLE_OK : OUTCOME_GAVE_UP;
}

static saddle_status cut_blocks(task *job, const saddle_game *whole, const optimal_faces *faces,
                                matrix blocks[2]) {
    saddle_index_list rows = faces->of[0].playable;
    saddle_index_list columns = faces->of[1].playable;
    blocks[0] = matrix_new(&job->scratch, columns.count, rows.count);
    blocks[1] = matrix_new(&job->scratch, rows.count, columns.count);
    TRY(task_allocated(job));
    for (size_t i = 0; i < rows.count; i++) {
        const double *a = matrix_row(game_a(whole), rows.indices[i]);
        const double *b = matrix_row(game_b(whole), rows.indices[i]);
        for (size_t j = 0; j < columns.count; j++) {
            matrix_row(blocks[0], j)[i] = game_b_sign(whole) * b[columns.indices[j]];
            matrix_row(blocks[1], i)[j] = a[columns.indices[j]];
        }
        TRY(task_spend(job, 4 * columns.count));
    }
    return SADDLE_OK;
}

/* Whether the blocks differ only by a constant. */
static bool are_mirrored(const matrix blocks[2]) {
    const double *x = blocks[0].cells;
    const double *y = blocks[1].cells;
    bool mirrored = true;
    for (size_t k = 0; k < blocks[0].rows * blocks[0].columns; k++) {
        mirrored &= x[k] - y[k] == x[0] - y[0] && fabs(x[k]) + fabs(y[k]) <= LARGEST_EXACT_WHOLE;
    }
    return mirrored;
}

static saddle_status confirm_ties(task *job, const saddle_game *whole, const optimal_faces *faces) {
    matrix blocks[2];
    TRY(cut_blocks(job, whole, faces, blocks));
    size_t players = faces_are_shared(faces) && are_mirrored(blocks) ? 1 : 2;
    for (size_t player = 0; player < players; player++) {
        /* The basic replies and one more always tie, at some payoff. */
        if (faces->of[1 - player].free_count > 1) {
            indifference c = {player, .block = blocks[player]};
            integer_matrix long_payoffs;
            if (vector_magnitude(c.block.cells, c.block.rows * c.block.columns) >= 0x1p63) {
                TRY(integer_matrix_read(job, c.block, NULL, &long_payoffs));
                c.integers = &long_payoffs;
            }
            TRY(check_rank(job, faces, c));
        }
    }
    return SADDLE_OK;
}

saddle_status faces_confirm_ties(task *job, const saddle_game *whole, optimal_faces *faces) {
    arena_block *mark = job->scratch.top;
    bool has_ties = faces->of[0].free_count > 1 || faces->of[1].free_count > 1;
    saddle_status status = has_ties ? confirm_ties(job, whole, faces) : SADDLE_OK;
    arena_rewind(&job->scratch, mark);
    faces->proven &= status == SADDLE_OK;
    return status;
}

/* Whether the best responses are the playable actions and their exact copies, and all played. */
static saddle_status check_actions(task *job, const integer_matrix *payoffs,
                                   const optimal_face *face, mixture own, saddle_index_list best) {
    size_t originals = 0;
    for (size_t k = 0; k < best.count; k++) {
        size_t action = best.indices[k];
        size_t original = face->original[action];
        bool holds = mpz_sgn(own.weights + action) > 0;
        for (size_t j = 0; j < payoffs->columns && original != action; j++) {
            holds &=
                mpz_cmp(integer_cell(payoffs, action, j), integer_cell(payoffs, original, j)) == 0;
        }
        originals += original == action;
        TRY(holds ? task_spend(job, payoffs->columns) : OUTCOME_GAVE_UP);
    }
    for (size_t k = 0; k < face->playable.count; k++) {
        TRY(mpz_sgn(own.weights + face->playable.indices[k]) > 0 ? SADDLE_OK : OUTCOME_GAVE_UP);
    }
    return originals == face->playable.count ? SADDLE_OK : OUTCOME_GAVE_UP;
}

static saddle_status confirm(task *job, const integer_game *game, const optimal_faces *faces) {
    saddle_profile figures = {0};
    saddle_index_list best[2];
    TRY(mixtures_measure(job, game, faces->interior, &figures, best));
    TRY(figures.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP);
    for (size_t player = 0; player < 2; player++) {
        TRY(check_actions(job, &game->payoffs[player], &faces->of[player], faces->interior[player],
                          best[player]));
        TRY(check_rank(job, faces, (indifference){player, .integers = &game->payoffs[1 - player]}));
    }
    return SADDLE_OK;
}

saddle_status faces_confirm_exactly(task *job, const integer_game *game, optimal_faces *faces) {
    arena_block *mark = job->output.top;
    saddle_status status = confirm(job, game, faces);
    arena_rewind(&job->output, mark);
    faces->proven &= status == SADDLE_OK;
    return status;
}
