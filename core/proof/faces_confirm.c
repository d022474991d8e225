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
    optimal_face faces[2];          /* the player's, and the opponent's */
    matrix doubles;                 /* the opponent's payoffs, but for their sign */
    const integer_matrix *integers; /* the same, or else the doubles count */
    bool transposed;                /* whether the rows of `integers` are the player's actions */
    integer_view *view;
    /* For each of the two: that combination's payoffs against the other's playable actions. */
    mpz_ptr merged[2];
} indifference;

/* By positions among the playable actions. NULL for a 0, which most payoffs of a large tie are. */
static mpz_srcptr payoff_at(const indifference *c, size_t own, size_t other) {
    size_t action = c->faces[0].playable.indices[own];
    size_t reply = c->faces[1].playable.indices[other];
    if (c->integers) {
        return c->transposed ? integer_cell(c->integers, action, reply)
                             : integer_cell(c->integers, reply, action);
    }
    double payoff = c->player == 0 ? matrix_row(c->doubles, action)[reply]
                                   : matrix_row(c->doubles, reply)[action];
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

static saddle_status check_whole_rank(task *job, const optimal_faces *faces, size_t player,
                                      matrix payoffs) {
    indifference c = {player, .doubles = payoffs};
    integer_matrix long_payoffs;
    arena_block *mark = job->scratch.top;
    if (vector_magnitude(payoffs.cells, payoffs.rows * payoffs.columns) >= 0x1p63) {
        TRY(integer_matrix_read(job, payoffs, NULL, &long_payoffs));
        c.integers = &long_payoffs;
        c.transposed = player == 0;
    }
    saddle_status status = check_rank(job, faces, c);
    arena_rewind(&job->scratch, mark);
    return status;
}

saddle_status faces_confirm_ties(task *job, const saddle_game *whole, optimal_faces *faces) {
    saddle_status status = SADDLE_OK;
    for (size_t player = 0; player < 2 && status == SADDLE_OK; player++) {
        /* The basic replies and one more always tie, at some payoff. */
        if (faces->of[1 - player].free_count > 1) {
            status =
                check_whole_rank(job, faces, player, player == 0 ? game_b(whole) : game_a(whole));
        }
    }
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
