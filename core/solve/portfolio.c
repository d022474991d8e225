/* An algorithm portfolio (Gomes and Selman, 2001), scheduled by counted work. The step that has
 * been charged least goes next. A costly step starts with its estimated cost already charged, so it
 * waits until the cheaper ones have had as much. No clock is involved, so the order always repeats.
 */
#include "core/solve/portfolio.h"

#include "core/approx/approx.h"
#include "core/linalg/vector.h"
#include "core/rational/rescue.h"
#include "core/solve/douglas_rachford.h"
#include "core/solve/kontogiannis_spirakis.h"
#include "core/solve/polish.h"
#include "core/solve/refinement.h"

#include <math.h>

enum {
    /* Each length of a try is this many times the one below, and comes as many times less often. */
    LENGTH_GROWTH = 4,
    /* After this many tries of each label at one length, paths start at random instead. */
    TRIES_PER_LABEL = 2,
    /* The least cap on a path, in work: about ten pivots. */
    CAP_PER_ACTION = 64,
    CAP_FOR_OVERHEAD = 6400,
    /* A path from near a profile may cost this many times the building of its first basis. */
    CAP_PER_START = 3,
    /* Splitting offers its best point after each turn, and the turns double up to these limits. */
    FIRST_ITERATIONS = 16,
    MOST_ITERATIONS = 1024,
    MOST_CELLS_ITERATED = 1 << 30,
    /* Its shortest try, after which it has usually settled near one pair of supports. */
    ITERATIONS_PER_ACTION = 16,
    /* Paths that end without an equilibrium show that rounding is in the way. */
    FAILURES_BEFORE_CLIPPING = 2,
    FAILURES_BEFORE_RESCUE = 64,
    FAILURES_BEFORE_GIVING_UP = 4096
};

typedef enum {
    STEP_PATH,
    STEP_SPLITTING,
    STEP_PATH_NEAR,
    STEP_POLISH,
    STEP_DIFFERENCE,
    STEP_AFFINE,
    STEP_RESCUE,
    STEP_COUNT
} step_kind;

/* The best profile that has turned up since a refining step last ran. */
typedef struct {
    double *weights[2];
    double relative; /* infinite if there is none */
} warm_start;

typedef struct {
    search_state *search;
    const saddle_classification *found;
    regret_game reduced;
    double charged[STEP_COUNT]; /* infinite for a step that is over */
    lemke_howson path;
    size_t paths, failures;
    douglas_rachford split;
    size_t restarts, iterations_in_turn, iterations_in_try;
    warm_start for_path, for_polish;
} portfolio;

/* The restart schedule of Luby, Sinclair and Zuckerman (1993), in base 4: 1, 1, 1, 4, 1, 1, 1, 4,
 * …, 16, … for count = 1, 2, …. It gives each length of try an equal share of the work, which suits
 * a length that is heavy-tailed and unknown. */
static size_t luby_length(size_t count) {
    size_t length = 1;
    while (count % (length * LENGTH_GROWTH) == 0) {
        length *= LENGTH_GROWTH;
    }
    return length;
}

static void keep_warm_start(const portfolio *state, warm_start *start) {
    const saddle_profile *trial = &state->search->trial;
    if (trial->relative < start->relative) {
        start->relative = trial->relative;
        regrets_from_strategy(&state->reduced, 0, trial->p, start->weights[0]);
        regrets_from_strategy(&state->reduced, 1, trial->q, start->weights[1]);
    }
}

/* Passes the profile last offered on to both refining steps. */
static void share_warm_start(portfolio *state) {
    keep_warm_start(state, &state->for_path);
    keep_warm_start(state, &state->for_polish);
}

/* Clipping helps where a few penalties are huge, and misleads where all sizes occur. */
static saddle_status prepare_path(portfolio *state) {
    bool clips =
        state->failures >= FAILURES_BEFORE_CLIPPING && random_below(&state->path.stream, 2);
    return lemke_howson_clip_penalties(&state->path, clips);
}

static saddle_status follow_path(portfolio *state, uint64_t cap) {
    lemke_howson_outcome outcome = PATH_CAPPED;
    TRY(lemke_howson_follow(&state->path, cap, &outcome));
    state->failures += outcome != PATH_CAPPED;
    return outcome == PATH_ARRIVED ? refinement_offer(state->search, &state->path) : SADDLE_OK;
}

static saddle_status try_path(portfolio *state) {
    size_t rows = regrets_actions(&state->reduced, 0);
    size_t labels = rows + regrets_actions(&state->reduced, 1);
    size_t length = luby_length(++state->paths);
    TRY(prepare_path(state));
    /* Labels give the shorter paths, but there are only so many to try at one length. */
    if (state->paths / length > TRIES_PER_LABEL * labels) {
        lemke_howson_start_at_random(&state->path);
    } else {
        size_t label = random_below(&state->path.stream, labels);
        lemke_howson_start_at_label(&state->path, label >= rows,
                                    label >= rows ? label - rows : label);
    }
    return follow_path(state, length * (CAP_PER_ACTION * labels + CAP_FOR_OVERHEAD));
}

static saddle_status try_splitting(portfolio *state) {
    size_t rows = regrets_actions(&state->reduced, 0);
    size_t columns = regrets_actions(&state->reduced, 1);
    size_t try_length =
        luby_length(state->restarts + 1) * ITERATIONS_PER_ACTION * size_max(rows, columns);
    if (state->iterations_in_turn == 0) {
        TRY(douglas_rachford_begin(state->search->job, &state->reduced, &state->split));
    } else if (state->iterations_in_try >= try_length || state->split.converged) {
        douglas_rachford_restart(&state->split, &state->path.stream);
        state->restarts++;
        state->iterations_in_try = 0;
    }
    size_t most = size_min(MOST_ITERATIONS, MOST_CELLS_ITERATED / (rows * columns));
    state->iterations_in_turn =
        size_max(FIRST_ITERATIONS, size_min(2 * state->iterations_in_turn, most));
    state->iterations_in_try += state->iterations_in_turn;
    TRY(douglas_rachford_run(&state->split, state->iterations_in_turn));
    if (state->split.converged && state->restarts == 0) {
        /* The supports are probably right, so polishing, which would finish, goes next. */
        state->charged[STEP_POLISH] = state->charged[STEP_SPLITTING];
    }
    TRY(search_offer_weights(state->search, &state->reduced, state->split.weights,
                             SADDLE_METHOD_SPLITTING));
    share_warm_start(state);
    return SADDLE_OK;
}

static saddle_status try_path_near(portfolio *state) {
    task *job = state->search->job;
    TRY(prepare_path(state));
    uint64_t start = job->work;
    state->for_path.relative = INFINITY;
    TRY(lemke_howson_start_near(&state->path, state->for_path.weights));
    return follow_path(state, CAP_PER_START * (job->work - start) + CAP_FOR_OVERHEAD);
}

static saddle_status try_polish(portfolio *state) {
    state->for_polish.relative = INFINITY;
    TRY(polish_weights(state->search, &state->reduced, state->for_polish.weights));
    keep_warm_start(state, &state->for_path);
    return SADDLE_OK;
}

static saddle_status try_difference(portfolio *state) {
    state->charged[STEP_DIFFERENCE] = INFINITY;
    TRY(kontogiannis_spirakis_difference(state->search));
    share_warm_start(state);
    return SADDLE_OK;
}

static saddle_status try_affine(portfolio *state) {
    saddle_result solved = {.classification = *state->found};
    state->charged[STEP_AFFINE] = INFINITY;
    TRY(search_offer_operation(state->search, approx_solve_classified, &solved));
    state->search->approx_epsilon = state->search->trial.well_supported;
    share_warm_start(state);
    return SADDLE_OK;
}

static saddle_status try_rescue(portfolio *state) {
    search_state *search = state->search;
    state->charged[STEP_RESCUE] = INFINITY;
    search->job->fallbacks++;
    search_load_trial(search, &search_best(search)->profile);
    double *p = search->trial.p;
    double *q = search->trial.q;
    TRY(search->symmetric ? rational_rescue_symmetric(search->job, search->symmetric, p, q)
                          : rational_rescue(search->job, search->game, p, q));
    TRY(search_offer(search, SADDLE_METHOD_EXACT_PIVOTING));
    search->underflows = !search->done;
    return SADDLE_OK;
}

typedef struct {
    saddle_status (*run)(portfolio *state);
    double price; /* charged for a unit of work: the steps' shares are in inverse proportion */
    /* The charge at the start is fixed + cells · (per_cell + per_cell_and_order · min(rows,
     * columns)). */
    double fixed, per_cell, per_cell_and_order;
} step;

/* The prices give a long search to splitting for 1/2, paths from scratch for 1/4, paths from a warm
 * start for 1/6 and polishing for 1/12. The fixed charges are a head start of about a millisecond,
 * in which paths from scratch finish most games. The rest estimate a step's first run: some passes
 * over the cells, and a dense factorisation if it solves an LP. The rescue's estimate is so high
 * that only small games, or failures, bring it on. */
static const step STEPS[STEP_COUNT] = {
    [STEP_PATH] = {try_path, .price = 1},
    [STEP_SPLITTING] = {try_splitting, .price = 0.5, .fixed = 1e6, .per_cell = 32},
    [STEP_PATH_NEAR] = {try_path_near, .price = 1.5, .fixed = 1e6, .per_cell = 64,
                        .per_cell_and_order = 0.25},
    [STEP_POLISH] = {try_polish, .price = 3, .fixed = 2e6, .per_cell = 200,
                     .per_cell_and_order = 0.25},
    [STEP_DIFFERENCE] = {try_difference, .price = 1, .fixed = 2e6, .per_cell = 400,
                         .per_cell_and_order = 0.5},
    [STEP_AFFINE] = {try_affine, .price = 1, .fixed = 2e6, .per_cell = 400,
                     .per_cell_and_order = 0.5},
    [STEP_RESCUE] = {try_rescue, .price = 1, .fixed = 1e7, .per_cell_and_order = 1e3},
};

static step_kind next_step(const portfolio *state) {
    double due[STEP_COUNT];
    for (size_t k = 0; k < STEP_COUNT; k++) {
        bool lacks_start = (k == STEP_PATH_NEAR && isinf(state->for_path.relative)) ||
                           (k == STEP_POLISH && isinf(state->for_polish.relative));
        due[k] = lacks_start ? INFINITY : state->charged[k];
    }
    bool rescue = state->failures >= FAILURES_BEFORE_RESCUE && isfinite(due[STEP_RESCUE]);
    return rescue ? STEP_RESCUE : (step_kind)vector_argmin(due, STEP_COUNT);
}

/* With a deadline the search may as well go on. */
static bool should_give_up(const portfolio *state) {
    return state->search->job->settings.limits.deadline == 0 &&
           state->failures >= FAILURES_BEFORE_GIVING_UP && isinf(state->charged[STEP_AFFINE]) &&
           isinf(state->charged[STEP_DIFFERENCE]);
}

static saddle_status portfolio_begin(portfolio *state) {
    task *job = state->search->job;
    const saddle_game *game = state->search->game;
    double cells = (double)game->rows * (double)game->columns;
    double order = (double)size_min(game->rows, game->columns);
    for (size_t k = 0; k < STEP_COUNT; k++) {
        state->charged[k] =
            STEPS[k].fixed + cells * (STEPS[k].per_cell + STEPS[k].per_cell_and_order * order);
    }
    if (state->search->symmetric) {
        state->charged[STEP_AFFINE] = INFINITY; /* its promise does not hold for (q, q) */
    }
    TRY(search_reduce(state->search, &state->reduced));
    for (size_t player = 0; player < 2; player++) {
        size_t actions = regrets_actions(&state->reduced, player);
        state->for_path.weights[player] = arena_doubles(&job->scratch, actions);
        state->for_polish.weights[player] = arena_doubles(&job->scratch, actions);
    }
    state->for_path.relative = state->for_polish.relative = INFINITY;
    return lemke_howson_allocate(job, &state->reduced, &state->path);
}

saddle_status portfolio_run(search_state *search, const saddle_classification *found) {
    portfolio state = {.search = search, .found = found};
    TRY(portfolio_begin(&state));
    while (!search_is_over(search) && !should_give_up(&state)) {
        step_kind kind = next_step(&state);
        uint64_t start = search->job->work;
        TRY(forgiving(STEPS[kind].run(&state)));
        state.charged[kind] += STEPS[kind].price * (double)(search->job->work - start);
    }
    return SADDLE_OK;
}
