/* libsaddle: equilibria of two-player games.
 *
 * Every function is reentrant, and none prints, exits or aborts. Start each input struct from
 * zero: zero is always the default, and later releases only add fields. */
#ifndef SADDLE_H
#define SADDLE_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

#define SADDLE_VERSION "1.0.0"

typedef enum {
    SADDLE_OK,
    SADDLE_INVALID,       /* a bad game or setting, which the result's `reason` names */
    SADDLE_NO_MEMORY,     /* malloc or the `reserve` callback refused */
    SADDLE_TIME_LIMIT,    /* the deadline passed before there was an answer */
    SADDLE_CANCELLED,     /* the `cancelled` callback returned true */
    SADDLE_NOT_ZERO_SUM,  /* saddle_zerosum on a general game; the classification is filled in */
    SADDLE_TOO_LARGE,     /* beyond a stated limit, which the result's `reason` names */
    SADDLE_FAILED,        /* no answer passed its check: a bug */
    SADDLE_NOT_SELECTABLE /* the rule `select` does not fit the game; `reason` says which would */
} saddle_status;

/* ---- Input ---- */

/* Both matrices are rows × columns, stored by rows, and both players maximise. */
typedef struct {
    size_t rows, columns;
    const double *a;
    const double *b; /* NULL means B = −A */
    /* Optional, for exact arithmetic: the payoffs of which `a` and `b` are the nearest doubles.
     * Without them the doubles count at their binary value. */
    mpq_srcptr exact_a, exact_b;
} saddle_game;

/* What a call may spend. The callbacks run on the calling thread, often, and may be NULL. */
typedef struct {
    double deadline; /* on the clock of saddle_now(); 0 means none */
    bool (*cancelled)(void *context);
    bool (*reserve)(void *context, size_t bytes); /* asked before memory is taken */
    void (*release)(void *context, size_t bytes); /* told when reserved memory is given back */
    void *context;
} saddle_limits;

typedef enum {
    SADDLE_ENGINE_AUTO,
    SADDLE_ENGINE_INTERIOR, /* the interior-point methods at every size, with no fallback */
    SADDLE_ENGINE_SIMPLEX   /* GLPK at every size */
} saddle_engine;

/* Which equilibrium to return, where there are several. */
typedef enum {
    SADDLE_SELECT_ANY,
    SADDLE_SELECT_MAX_ENTROPY, /* any class but SADDLE_GENERAL */
    SADDLE_SELECT_SYMMETRIC,   /* p = q, where B = Aᵀ up to what changes no best response */
    SADDLE_SELECT_WELFARE      /* the greatest sum of payoffs; saddle_solve only */
} saddle_rule;

typedef void (*saddle_piece)(void *argument, size_t index);

/* Threads that the caller lends; the library starts none. `run` calls `piece` once for each index
 * below `count`, in any order and on any threads, and returns when all have returned. A piece is
 * short and calls no callback. Answers do not depend on how many threads took part. */
typedef struct {
    void (*run)(void *context, size_t count, saddle_piece piece, void *argument);
    void *context;
} saddle_parallel;

typedef struct {
    saddle_limits limits;
    double tolerance;      /* classify, zerosum: residual to accept beyond rounding, in A's units */
    double max_epsilon;    /* solve: stop at this well-supported ε; 0 asks for an equilibrium */
    size_t max_equilibria; /* enumerate: 0 means no cap */
    bool include_game;     /* classify, approx: fill in the result's `zero_sum_game` */
    bool exact;            /* classify, zerosum, solve, verify: rational arithmetic */
    saddle_engine engine;
    saddle_rule select;    /* zerosum, solve */
    bool include_ranges;   /* zerosum: fill in the result's `ranges` */
    bool include_actions;  /* fill in each profile's `action_payoffs` and `shortfalls` */
    bool minimize;         /* the entries are costs, and so are the payoffs and bounds returned */
    bool weak;             /* dominance: remove weakly dominated actions too */
    bool pure_dominators;  /* dominance: no mixture may dominate */
    bool coarse;           /* correlated: players deviate before they see their advice */
    const double *weights; /* correlated: of each player's payoff in the objective; NULL is 1, 1 */
    unsigned leader;       /* stackelberg: player 1 or 2; 0 is 1 */
    saddle_parallel parallel;
} saddle_settings;

/* Weights for saddle_verify: not negative, with a positive sum, by which they are divided. */
typedef struct {
    const double *p, *q;         /* one for each row, and for each column */
    mpq_srcptr exact_p, exact_q; /* optional, as in saddle_game */
} saddle_strategies;

/* ---- Output. Pointers belong to the result, and are NULL where they do not apply. What they point
 * to is for reading only: equilibria share strategies, and fractions share digits. ---- */

typedef enum {
    SADDLE_ZERO_SUM,
    SADDLE_CONSTANT_SUM,
    SADDLE_SEPARABLE,
    SADDLE_STRATEGICALLY_ZERO_SUM,
    SADDLE_GENERAL
} saddle_class;

/* With rows (i, k) and columns (j, l): a = A[i][j] − A[i][l] − A[k][j] + A[k][l], and b alike. */
typedef struct {
    size_t rows[2], columns[2];
    double a, b;
} saddle_witness;

typedef struct {
    saddle_class kind;
    bool zero_sum_equivalent;
    /* If equivalent: A + γB = 1uᵀ + v1ᵀ, off by at most `residual` in any cell. A γ beyond the
     * range of the doubles is not finite. */
    double gamma, residual;
    double *u, *v; /* one for each column, and for each row */
    mpq_ptr exact_gamma, exact_u, exact_v;
    /* If not: cross differences that no γ > 0 cancels. */
    size_t witness_count;
    saddle_witness witness[2];
    size_t pure_equilibrium[2]; /* row and column, if separable */
} saddle_classification;

/* Strategies, with figures measured on the caller's own game. */
typedef struct {
    double *p, *q;
    double payoffs[2];
    double well_supported; /* the most by which a played action falls short of a best response */
    double nash;           /* the most that a player gains by deviating */
    double relative;       /* the well-supported shortfall as a share of the player's spread */
    bool is_equilibrium;
    mpq_ptr exact_p, exact_q, exact_payoffs; /* the last has two entries */
    mpq_ptr exact_epsilon;                   /* well-supported */
    /* By player and action: its payoff against the other's strategy, and how far that trails. */
    double *action_payoffs[2], *shortfalls[2];
    mpq_ptr exact_action_payoffs[2], exact_shortfalls[2];
} saddle_profile;

/* The step that produced a profile. */
typedef enum {
    SADDLE_METHOD_NONE,
    SADDLE_METHOD_PURE,
    SADDLE_METHOD_INTERIOR_POINT,
    SADDLE_METHOD_SIMPLEX,
    SADDLE_METHOD_EXACT_PIVOTING,
    SADDLE_METHOD_AFFINE,
    SADDLE_METHOD_LEMKE_HOWSON,
    SADDLE_METHOD_DIFFERENCE_GAME, /* the saddle point of A − B */
    SADDLE_METHOD_POLISH,
    SADDLE_METHOD_SPLITTING /* a first-order search for a point that is nearly an equilibrium */
} saddle_method;

/* The nearest zero-sum game: E = A·diag(d1) + diag(d2)·B − 1uᵀ − v1ᵀ, and distance = ‖E‖max. */
typedef struct {
    double distance;
    double *d1, *u; /* one for each column */
    double *d2, *v; /* one for each row */
} saddle_transform;

typedef struct {
    size_t count;
    size_t *indices; /* ascending */
} saddle_index_list;

typedef struct {
    size_t count;
    saddle_profile *equilibria;
    size_t component_count;
    saddle_index_list *components; /* indices into `equilibria` */
    bool complete;
} saddle_enumeration;

typedef struct {
    bool optimal; /* it is proven that the profile is the one that the rule asks for */
    double bound; /* welfare: no equilibrium's sum of payoffs is better */
    /* max_entropy, include_ranges: by player, whether there is only one optimal strategy. False
     * where that was not proven. */
    bool unique[2];
} saddle_selection;

/* By player and action, its least and its most probability over all optimal strategies. */
typedef struct {
    double *least[2], *most[2];
    bool complete; /* if not, some intervals are wider than the true ones, and none is narrower */
} saddle_ranges;

/* One removal, with its proof: a mixture of the player's remaining actions that does better. */
typedef struct {
    size_t round;    /* from 1 */
    unsigned player; /* 1 or 2 */
    size_t action;
    saddle_index_list by;
    double *weights; /* one for each index of `by` */
    mpq_ptr exact_weights;
} saddle_elimination;

typedef struct {
    saddle_index_list surviving[2];
    size_t step_count;
    saddle_elimination *steps;
} saddle_reduction;

typedef struct {
    size_t row, column;
    double probability;
} saddle_cell;

/* A distribution over the cells, with figures measured on the caller's own game. */
typedef struct {
    size_t count;
    saddle_cell *cells; /* those of positive probability, by row and then column */
    double payoffs[2];
    double epsilon; /* the most that any deviation gains */
    bool is_equilibrium;
    bool optimal;
    double bound; /* no correlated equilibrium has a better objective */
} saddle_correlation;

typedef struct {
    saddle_classification classification; /* classify, zerosum, approx, solve */
    saddle_profile profile;               /* zerosum, approx, solve, verify */
    saddle_method method;                 /* zerosum, approx, solve */
    double bound;                         /* approx: proven, at least profile.well_supported */
    saddle_transform transform;           /* approx, when the method is affine */
    double *zero_sum_game;                /* rows × columns: player 1's matrix */
    bool timed_out;                       /* the deadline cut some step short */
    saddle_index_list best_responses[2];  /* verify */
    saddle_enumeration enumeration;       /* enumerate */
    unsigned fallbacks;                   /* times that one engine handed over to a slower one */
    const char *reason;                   /* a static sentence, with INVALID and TOO_LARGE */
    struct saddle_storage *storage;       /* private */
    saddle_selection selection;           /* zerosum, solve */
    saddle_ranges ranges;                 /* zerosum */
    saddle_reduction reduction;           /* dominance */
    saddle_correlation correlation;       /* correlated */
} saddle_result;

/* ---- Operations ----
 * `settings` may be NULL. Each overwrites `result`; pass it to saddle_result_clear afterwards,
 * whatever the status, while the context of the limits is still alive. */

/* Decides in O(rows · columns) whether the game is a zero-sum game in disguise. */
saddle_status saddle_classify(const saddle_game *game, const saddle_settings *settings,
                              saddle_result *result);

/* An equilibrium of a game of any class but SADDLE_GENERAL. */
saddle_status saddle_zerosum(const saddle_game *game, const saddle_settings *settings,
                             saddle_result *result);

/* An approximate equilibrium of any game in polynomial time, with a proven bound. */
saddle_status saddle_approx(const saddle_game *game, const saddle_settings *settings,
                            saddle_result *result);

/* An equilibrium of any game, or else the best profile found by the deadline. */
saddle_status saddle_solve(const saddle_game *game, const saddle_settings *settings,
                           saddle_result *result);

/* Measures the caller's own strategies. */
saddle_status saddle_verify(const saddle_game *game, const saddle_strategies *strategies,
                            const saddle_settings *settings, saddle_result *result);

/* Every extreme equilibrium, exactly. A deadline or a cap gives SADDLE_OK and a partial list. */
saddle_status saddle_enumerate(const saddle_game *game, const saddle_settings *settings,
                               saddle_result *result);

/* Removes dominated actions until none is left. */
saddle_status saddle_dominance(const saddle_game *game, const saddle_settings *settings,
                               saddle_result *result);

/* The correlated equilibrium of the greatest weighted sum of payoffs, or else the best one found by
 * the deadline. */
saddle_status saddle_correlated(const saddle_game *game, const saddle_settings *settings,
                                saddle_result *result);

/* The leader's best commitment, with the follower's ties broken in the leader's favour. The
 * profile's ε and `is_equilibrium` concern the follower alone. */
saddle_status saddle_stackelberg(const saddle_game *game, const saddle_settings *settings,
                                 saddle_result *result);

void saddle_result_clear(saddle_result *result);

/* ---- Support ---- */

/* Call once before any thread solves. Keeps OpenBLAS to one thread a call. False on its serial
 * build, which gives wrong results when threads share it, and if ulimit -v leaves it no room. */
bool saddle_setup(void);

/* How many of `wanted` threads may solve at once, lent ones included. OpenBLAS crashes with more
 * than it has buffers for: 64 to 127 on Debian 12. Under ulimit -v or -d it hangs if it cannot map
 * one, so there this maps them at once, 128 MiB each. Call it once, after saddle_setup. */
size_t saddle_prepare_threads(size_t wanted);

/* Seconds on a monotonic clock. */
double saddle_now(void);

/* SADDLE_CANCELLED, SADDLE_TIME_LIMIT or SADDLE_OK, for a caller's own long loops. */
saddle_status saddle_limits_check(const saddle_limits *limits);

/* The nearest double, ties to even; infinite beyond the range. GMP's mpq_get_d truncates. */
double saddle_nearest_double(mpq_srcptr value);

/* Stable lower-case names, such as "zero_sum". */
const char *saddle_class_name(saddle_class kind);
const char *saddle_method_name(saddle_method method);
const char *saddle_status_name(saddle_status status);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
