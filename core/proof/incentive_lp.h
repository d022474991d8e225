/* The linear program of a mediator, whose unknowns x are the probabilities of the cells:
 *
 *     maximise cᵀx   subject to   Gx ≤ 0,  Σx = 1,  x ≥ 0.
 *
 * Each row of G is a deviation, and holds what it gains in each cell. G is never stored.
 *
 * G holds the least that the meant payoffs allow, and c the most. So the
 * optimum is at least that of every game within the resolution, and each feasible x still passes as
 * an equilibrium. */
#ifndef CORE_PROOF_INCENTIVE_LP_H
#define CORE_PROOF_INCENTIVE_LP_H

#include "core/linalg/compensated.h"
#include "core/linalg/matrix.h"
#include "core/resolution/resolution.h"

/* The advice of a coarse deviation, which is chosen before any advice is seen. */
#define ANY_ADVICE SIZE_MAX

/* "When told to play `advice`, play `action`." */
typedef struct {
    size_t player, advice, action;
    double price; /* its dual variable, y ≥ 0 */
} deviation;

/* One player's payoffs, read in place. The other player's action is a reply. */
typedef struct {
    const double *cells;
    size_t actions, action_step, reply_step;
    const double *by_reply; /* the same with a row for each reply, if the player may deviate */
    double scale;     /* a signed power of two that keeps sums and quotients far from overflow */
    double largest;   /* of the scaled payoffs, in absolute value */
    resolution doubt; /* of the scaled payoffs */
} payoff_view;

typedef struct {
    const resolved_game *game;
    payoff_view players[2]; /* the meant payoffs, which make G */
    payoff_view given[2];   /* the caller's own, which judge every answer */
    grid_scale grids[2]; /* by which the meant payoffs make c; with no origins, the given ones do */
    bool coarse;
    size_t first_player; /* who may deviate: 0 for both players, 1 for the second alone */
    /* The cells in play: all rows, in the columns from `first_column`. In the caller's units the
     * objective is (c + centre) · 2^exponent, so that an offset costs c no digits. */
    size_t first_column;
    matrix objective;
    double weights[2]; /* of the payoffs in the scale of the given ones */
    compensated centre;
    double finest, top; /* the least |c| but 0, and the greatest c */
    int exponent;
} incentive_lp;

/* The program of the correlated equilibria. SADDLE_INVALID if a payoff is not finite. */
saddle_status incentive_lp_of_mediator(task *job, const resolved_game *game, bool coarse,
                                       const double weights[2], incentive_lp *lp);

/* The programs of a leader, 0 or 1, who becomes the row player. Each has one column in play, and
 * only the follower may deviate. On SADDLE_INVALID, all is filled in but the numbers. */
saddle_status incentive_lp_of_leader(task *job, const resolved_game *game, size_t leader,
                                     incentive_lp *lp);

/* Brings the columns from `first_column` into play. */
saddle_status incentive_lp_focus(task *job, incentive_lp *lp, size_t first_column);

/* The caller's objective where cᵀx is `value`, rounded upward. */
double incentive_lp_upper_figure(const incentive_lp *lp, double value);

/* cᵀx / Σx, with the shortfall from it that still counts as optimal. */
typedef struct {
    double value, tolerance, leeway; /* see claims.h */
} objective_value;

objective_value incentive_lp_value(const incentive_lp *lp, const saddle_cell *cells, size_t count);

static inline size_t cell_action(saddle_cell cell, size_t player) {
    return player == 0 ? cell.row : cell.column;
}

static inline double raw_payoff(const payoff_view *who, size_t action, size_t reply) {
    return who->cells[action * who->action_step + reply * who->reply_step];
}

static inline double scaled_payoff(const payoff_view *who, size_t action, size_t reply) {
    return who->scale * raw_payoff(who, action, reply);
}

static inline double cell_payoff(const payoff_view views[2], size_t player, saddle_cell cell) {
    return scaled_payoff(&views[player], cell_action(cell, player), cell_action(cell, 1 - player));
}

/* The entry of G for these scaled payoffs. It is rounded down, however large its price may be. */
static inline double least_gain(resolution doubt, double deviant, double obedient) {
    /* Knuth's two-sum finds the error, without a branch. */
    double gain = deviant - obedient;
    double taken = deviant - gain;
    double error = (deviant - (gain + taken)) + (taken - obedient);
    return gain - (error < 0) * (DBL_EPSILON * fabs(gain)) -
           difference_doubt(doubt, deviant, obedient);
}

/* For a cell to which the deviation applies. */
static inline double deviation_gain(const incentive_lp *lp, const deviation *row,
                                    saddle_cell cell) {
    const payoff_view *who = &lp->players[row->player];
    return least_gain(who->doubt,
                      scaled_payoff(who, row->action, cell_action(cell, 1 - row->player)),
                      cell_payoff(lp->players, row->player, cell));
}

static inline bool deviation_applies(const deviation *row, saddle_cell cell) {
    return row->advice == ANY_ADVICE || row->advice == cell_action(cell, row->player);
}

static inline size_t incentive_lp_cells(const incentive_lp *lp) {
    return lp->objective.rows * lp->objective.columns;
}

/* The cells in play are numbered as in `objective`. */
static inline size_t cell_index(const incentive_lp *lp, saddle_cell cell) {
    return cell.row * lp->objective.columns + cell.column - lp->first_column;
}

static inline saddle_cell cell_at(const incentive_lp *lp, size_t index) {
    size_t width = lp->objective.columns;
    return (saddle_cell){index / width, lp->first_column + index % width, 0};
}

static inline double cell_objective(const incentive_lp *lp, saddle_cell cell) {
    return lp->objective.cells[cell_index(lp, cell)];
}

#endif
