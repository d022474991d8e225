/* Branch and bound over supports, for the equilibrium of greatest welfare. Each branch makes one
 * action a best response or leaves it unplayed (Audet, Hansen, Jaumard and Savard, 2001). */
#ifndef CORE_SELECT_SUPPORT_TREE_H
#define CORE_SELECT_SUPPORT_TREE_H

#include "core/select/payoff_bound.h"

/* Welfare is counted in this unit, in which neither sums nor their differences overflow. */
#define WELFARE_UNIT 8.0

typedef struct {
    double welfare;
    size_t labels[2];
} welfare_cell;

typedef struct {
    polytope_face faces[2]; /* of p and of q */
    bool stale[2];          /* a variable was fixed since the face was tightened */
    size_t cell;            /* all earlier cells hold an unplayed action */
} tree_node;

typedef struct support_tree support_tree;

struct support_tree {
    const saddle_game *game;
    /* Set by the caller. Branches that cannot pass `cutoff` are dropped, and both callbacks may
     * raise it. `offer` gets weights that look like an equilibrium. `settle`, which may be NULL,
     * finds the best equilibrium of a node in which every action is decided. */
    double cutoff;
    saddle_status (*offer)(task *job, support_tree *tree, const double *p, const double *q);
    saddle_status (*settle)(task *job, support_tree *tree, const tree_node *leaf);
    void *context;
    double bound;     /* no equilibrium passes both this and the cutoff */
    double tolerance; /* differences in welfare below this do not count */
    double rounding;  /* of a bound; where this is the larger, the search is of little use */
    /* Private. */
    polytope shapes[2];
    double low[2], range[2]; /* of each player's payoffs */
    welfare_cell *cells;     /* the best first */
    tree_node root, *stack;
    size_t depth, levels, most_levels;
    double *values[2];
    double target, step;
    double unsettled; /* the highest bound of a node that this pass could not close */
    uint64_t pass_work, earlier_work;
};

/* Whether the game is small enough for dense dictionaries. */
bool support_tree_fits(const saddle_game *game);

/* `tree` starts from zero but for its bound and cutoff. Its scratch memory grows as it runs. */
saddle_status support_tree_init(task *job, const saddle_game *game, support_tree *tree);

/* Confines the search: the action is a best response, or else it is unplayed. */
void support_tree_fix(const support_tree *tree, tree_node *node, size_t label, bool best_response);

/* Goes on with the search for about `most_work`. */
saddle_status support_tree_search(task *job, support_tree *tree, uint64_t most_work);

/* Comes before the search. Tries each action alone at the root, for at most about `most_work`,
 * which removes what iterated strict dominance would, and more. */
saddle_status support_tree_probe(task *job, support_tree *tree, uint64_t most_work);

/* Whether the bound has reached the cutoff, or can go no lower. */
bool support_tree_is_over(const support_tree *tree);

#endif
