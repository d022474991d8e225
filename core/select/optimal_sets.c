/* The first vertex is tried as the only equilibrium. Then floating point proposes the faces, and
 * where the judge refuses them, integers work them out. */
#include "core/select/optimal_sets.h"

#include "core/classify/classify.h"
#include "core/exact/hint.h"
#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/select/disguise.h"
#include "core/select/exact_face.h"
#include "core/select/faces.h"
#include "core/select/integer_faces.h"
#include "core/zerosum/zerosum.h"

/* Guesses at the noise that the exchanges add to a cell, as a share of it. The first stands for
 * the vertex alone, with no exchanges. */
static const double NOISES[] = {0, 1e-9, 1e-11, 1e-13};

enum {
    /* Up to here, integers give a game's ranges in milliseconds, and to the last digit. */
    FEW_CELLS = 900
};

typedef struct {
    optimal_sets sets;
    bool symmetric;
    sets_visitor visit;
    void *context;
    saddle_profile equilibrium; /* of the equivalent game */
    resolution doubt;           /* likewise */
    resolved_game resolved;     /* in floating point */
    bool is_whole;         /* its meant game is counted, and has the equivalent one behind it */
    integer_game integers; /* under `exact` */
    mixture vertex[2];
} search;

/* ---- The zero-sum game behind the caller's ---- */

/* Copies a strategy without its weights that may be rounded zeros, and counts those. */
static size_t copy_clear_weights(const double *from, size_t count, double *to) {
    size_t dropped = 0;
    for (size_t k = 0; k < count; k++) {
        to[k] = from[k] > ROUNDED_ZERO ? from[k] : 0;
        dropped += to[k] != from[k];
    }
    return dropped;
}

/* Where all the played cells are equal, a rounded zero would move the value off them, and so break
 * their ties. A tiny weight that the equilibrium needs stays. */
static saddle_status drop_rounded_zeros(task *job, search *s) {
    const saddle_game *game = &s->sets.equivalent;
    saddle_profile clean;
    TRY(measure_new_profile(&job->scratch, game, &clean));
    size_t dropped = copy_clear_weights(s->equilibrium.p, game->rows, clean.p) +
                     copy_clear_weights(s->equilibrium.q, game->columns, clean.q);
    if (dropped > 0) {
        TRY(ignoring_failure(measure_profile(job, game, &clean)));
        s->equilibrium = clean.is_equilibrium ? clean : s->equilibrium;
    }
    return SADDLE_OK;
}

static saddle_status classify_strictly(task *job, const saddle_game *game, saddle_result *strict) {
    double tolerance = job->settings.tolerance;
    job->settings.tolerance = 0;
    saddle_status status = classify_game(job, game, strict);
    job->settings.tolerance = tolerance;
    return status;
}

static saddle_status remove_disguise(task *job, const saddle_classification *found, search *s) {
    const saddle_game *game = s->sets.game;
    saddle_result meant = {.classification.kind = SADDLE_GENERAL};
    TRY(s->sets.fitted ? SADDLE_OK : resolve_game(job, game, &s->resolved));
    if (!s->sets.fitted && (s->resolved.meant.a != game->a || s->resolved.meant.b != game->b ||
                            resolved_game_is_exact(&s->resolved))) {
        TRY(classify_strictly(job, &s->resolved.meant, &meant));
    }
    if (meant.classification.zero_sum_equivalent && meant.classification.kind != SADDLE_SEPARABLE) {
        game = &s->resolved.meant;
        found = &meant.classification;
        s->is_whole = resolved_game_is_exact(&s->resolved);
    }
    return disguise_remove(job, game, found, s->sets.fitted,
                           vector_argmax(s->equilibrium.q, game->columns), &s->sets.equivalent.a,
                           &s->doubt);
}

static bool is_disguised(const search *s, const saddle_classification *found) {
    return s->sets.game->b && found->kind == SADDLE_STRATEGICALLY_ZERO_SUM;
}

static saddle_status find_equivalent(task *job, const saddle_classification *found, search *s) {
    saddle_game *equivalent = &s->sets.equivalent;
    if (is_disguised(s, found)) {
        TRY(remove_disguise(job, found, s));
    } else {
        TRY(resolve_game(job, equivalent, &s->resolved));
        equivalent->a = s->resolved.meant.a;
        s->doubt = s->resolved.of_meant[0];
        s->is_whole = s->doubt.exact_below > 0;
    }
    /* The rounding that the steps leave out is still in the equilibrium, so it is found again. */
    bool was_rounded = s->is_whole && !(resolution_is_exact(s->resolved.of_given[0]) &&
                                        resolution_is_exact(s->resolved.of_given[1]));
    if (s->sets.fitted || was_rounded) {
        saddle_profile *own = &s->equilibrium;
        TRY(measure_new_profile(&job->scratch, equivalent, own));
        TRY(ignoring_failure(zerosum_saddle_point(job, game_a(equivalent), own->p, own->q)));
    }
    return drop_rounded_zeros(job, s);
}

/* ---- The ways to the faces ---- */

static saddle_status confirm_exactly(task *job, search *s) {
    optimal_faces *faces = &s->sets.faces;
    TRY(exact_face_interior(job, &s->integers, faces, 0, &faces->interior[0]));
    faces->interior[1] = faces->interior[0];
    if (!faces_are_shared(faces)) {
        TRY(exact_face_interior(job, &s->integers, faces, 1, &faces->interior[1]));
    }
    return faces_confirm_exactly(job, &s->integers, faces);
}

static saddle_status propose(task *job, search *s, double noise) {
    matrix payoffs = game_a(&s->sets.equivalent);
    fair_game fair;
    if (noise == 0) {
        TRY(faces_of_vertex(job, payoffs, &s->doubt, &s->equilibrium, &s->sets.faces));
    } else {
        TRY(fair_game_init(job, payoffs, s->doubt, noise, &s->equilibrium, &fair));
        TRY(faces_find(job, &fair, s->doubt, s->symmetric, &s->sets.faces));
    }
    if (s->sets.integers) {
        return confirm_exactly(job, s);
    }
    return s->is_whole ? faces_confirm_ties(job, &s->resolved.meant, &s->sets.faces) : SADDLE_OK;
}

static saddle_status find_in_doubles(task *job, search *s) {
    arena_block *mark = job->scratch.top;
    saddle_status status = OUTCOME_GAVE_UP;
    for (size_t k = 0; k < sizeof NOISES / sizeof *NOISES && status != ignoring_failure(status);
         k++) {
        arena_rewind(&job->scratch, mark);
        status = propose(job, s, NOISES[k]);
    }
    return status;
}

static saddle_status find_in_integers(task *job, search *s) {
    bool extremes = job->settings.include_ranges;
    optimal_faces *faces = &s->sets.faces;
    if (s->sets.integers) {
        return integer_faces_of_vertex(job, &s->integers, s->vertex, extremes, faces);
    }
    resolved_game rounded = {.meant = s->sets.equivalent, .of_meant = {s->doubt, s->doubt}};
    return integer_faces_find(job, s->is_whole ? &s->resolved : &rounded, &s->equilibrium, extremes,
                              faces);
}

static saddle_status find_and_visit(task *job, search *s) {
    const saddle_game *game = s->sets.game;
    bool integers_first =
        job->settings.include_ranges &&
        (s->sets.integers || (s->is_whole && game->rows * game->columns <= FEW_CELLS));
    arena_block *mark = job->scratch.top;
    saddle_status status = OUTCOME_GAVE_UP;
    for (int turn = 0; turn < 2 && status != ignoring_failure(status); turn++) {
        arena_rewind(&job->scratch, mark);
        job->fallbacks += turn;
        status = (turn != integers_first ? find_in_integers : find_in_doubles)(job, s);
        status = status == SADDLE_OK ? s->visit(job, &s->sets, s->context) : status;
    }
    return status;
}

static saddle_status search_floating(task *job, const saddle_classification *found, search *s) {
    const saddle_game *game = s->sets.game;
    if (game->b && job->settings.tolerance > 0) {
        saddle_result strict = {0};
        TRY(classify_strictly(job, game, &strict));
        s->sets.fitted = strict.classification.kind != found->kind;
    }
    /* What holds whatever was rounded needs no look at the resolution. */
    saddle_status status =
        s->sets.fitted || is_disguised(s, found)
            ? OUTCOME_GAVE_UP
            : faces_of_vertex(job, game_a(game), NULL, &s->equilibrium, &s->sets.faces);
    if (status != OUTCOME_GAVE_UP) {
        return status == SADDLE_OK ? s->visit(job, &s->sets, s->context) : status;
    }
    TRY(find_equivalent(job, found, s));
    return find_and_visit(job, s);
}

/* Floating point gets the zero-sum game without its offset. */
static saddle_status search_exactly(task *job, search *s) {
    const saddle_game *game = s->sets.game;
    const saddle_profile known = s->equilibrium;
    blend sum;
    saddle_classification found;
    TRY(equivalence_classify(job, game, &s->integers, &sum, &found));
    s->sets.integers = &s->integers;
    TRY(mixture_read(job, known.p, known.exact_p, game->rows, &s->vertex[0]));
    TRY(mixture_read(job, known.q, known.exact_q, game->columns, &s->vertex[1]));
    saddle_status status = faces_of_exact_vertex(job, &s->integers, s->vertex, &s->sets.faces);
    if (status != OUTCOME_GAVE_UP) {
        return status == SADDLE_OK ? s->visit(job, &s->sets, s->context) : status;
    }
    TRY(hint_centre(job, &sum, true, &s->sets.equivalent));
    s->equilibrium = (saddle_profile){.p = known.p, .q = known.q};
    return find_and_visit(job, s);
}

saddle_status optimal_sets_visit(task *job, const saddle_game *game, const saddle_result *solved,
                                 bool symmetric, sets_visitor visit, void *context) {
    search s = {{game, .equivalent = {game->rows, game->columns, .a = game->a}},
                symmetric,
                visit,
                context,
                solved->profile,
                .doubt = RESOLUTION_ROUNDED};
    arena_block *mark = job->scratch.top;
    saddle_status status = job->settings.exact ? search_exactly(job, &s)
                                               : search_floating(job, &solved->classification, &s);
    arena_rewind(&job->scratch, mark);
    return status == SADDLE_TOO_LARGE ? task_refuse(job, OUTCOME_GAVE_UP, NULL) : status;
}
