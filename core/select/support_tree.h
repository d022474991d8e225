/* Branch and bound over supports, for the equilibrium of greatest welfare. Each branch makes one
 * action a best response or leaves it unplayed (Audet, Hansen, Jaumard and Savard, 2001). */
#ifndef CORE_SELECT_SUPPORT_TREE_H
#define CORE_SELECT_SUPPORT_TREE_H

#include "core/select/payoff_bound.h"

typedef struct {
    double welfare;
    size_t labels[2];
} welfare_cell;

typedef struct {
    polytope_face faces[2]; /* of p and of q */
    bool stale[2];          /* a variable was fixed since the face was tightened */
    size_t cell;            /* all earlier cells hold an unplayed action */
} tree_node;

/* A welfare's size is its distance from the centre or the best cell, which leaves out any offset.
 * It counts as no less than a usual difference of ordinary payoffs, and no more than one between
 * two cells. */
typedef struct {
    double centre, least, most;
    double doubt, magnified; /* of the offset, and the part of it that has no grid */
} welfare_scale;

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
    double bound;     /* no equilibrium passes both this and the best that was offered */
    double tolerance; /* differences in welfare below this do not count */
    double rounding;  /* of a bound */
    double leeway;    /* how much further the payoffs' doubt may keep a bound from the best */

    /* Private. */
    welfare_scale scale;
    polytope_shape shapes[2];
    welfare_cell *cells; /* the best first */
    tree_node root, *stack;
    size_t depth, levels, most_levels;
    double *values[2];
    double target, step;
    double unsettled; /* the highest bound of a node that this pass dropped, or could not close */
    double probed;    /* likewise for the probes */
    uint64_t pass_work, earlier_work;
};

/* Whether the game is small enough for dense dictionaries. */
bool support_tree_fits(const saddle_game *game);

/* `tree` starts from zero but for its bound and cutoff. Its scratch memory grows as it runs. */
saddle_status support_tree_init(task *job, const resolved_game *resolved, support_tree *tree);

/* Sets the tolerance and the leeway for the best welfare so far. Both are 0 before the init. */
void support_tree_weigh(support_tree *tree, double welfare);

/* Whether payoffs differ so much in size that the search is of little use. */
bool support_tree_is_blunt(const support_tree *tree, bool in_fractions);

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
