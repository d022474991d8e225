/* A node's welfare is at most that of its best cell, and at most the sum of what each player can
 * earn in it, which falls as best responses are added.
 *
 * Passes look for welfare above a falling target. That finds good equilibria early, and each pass
 * that ends lowers the bound. */
#include "core/select/support_tree.h"

#include "core/linalg/vector.h"

#include <math.h>

/* A slack or a weight of the scaled game that is clearly not 0. */
static const double POSITIVE = 1e-10;

enum {
    /* The first target lies this far into the gap, and the work should grow by about this much. */
    FIRST_STEPS = 4,
    GROWTH = 6,
    WORK_PER_LABEL = 8
};

static size_t label_count(const support_tree *tree) {
    return tree->game->rows + tree->game->columns;
}

static size_t owner_of(const support_tree *tree, size_t label) {
    return label >= tree->game->rows;
}

void support_tree_fix(const support_tree *tree, tree_node *node, size_t label, bool best_response) {
    size_t player = owner_of(tree, label) ^ best_response;
    node->faces[player].zero[label] = true;
    node->stale[player] = true;
}

static double threshold(const support_tree *tree) {
    return larger(tree->cutoff, tree->target);
}

/* How far up its range a player's payoff can be, from 0 to 1. */
static double height(const tree_node *node, size_t player) {
    return 1 / larger(node->faces[1 - player].least, 0.5) - 1;
}

static double node_bound(const support_tree *tree, tree_node *node) {
    size_t count = tree->game->rows * tree->game->columns;
    while (node->cell < count && (node->faces[0].zero[tree->cells[node->cell].labels[0]] ||
                                  node->faces[1].zero[tree->cells[node->cell].labels[1]])) {
        node->cell++;
    }
    if (node->cell == count || node->faces[0].least > 1 || node->faces[1].least > 1) {
        return -HUGE_VAL;
    }
    double sum =
        (tree->shapes[1].low + tree->shapes[0].low) +
        (tree->shapes[1].range * height(node, 0) + tree->shapes[0].range * height(node, 1));
    return smaller(sum, tree->cells[node->cell].welfare);
}

/* The least sum of the opponent's weights at which the player earns too little for the node. */
static double enough(const support_tree *tree, const tree_node *node, size_t player) {
    double needed = threshold(tree) - (tree->shapes[1].low + tree->shapes[0].low);
    double least = (needed - tree->shapes[player].range * height(node, 1 - player)) /
                   tree->shapes[1 - player].range;
    return 1 / (1 + smaller(larger(least, 0), 1));
}

/* Tightens the node until it can be dropped or both its faces are at their optima. */
static saddle_status evaluate(task *job, support_tree *tree, tree_node *node, double *bound) {
    *bound = node_bound(tree, node);
    for (size_t player = 0; player < 2 && *bound > threshold(tree); player++) {
        if (node->stale[player]) {
            node->stale[player] = false;
            TRY(polytope_face_tighten(job, &tree->shapes[player], &node->faces[player],
                                      enough(tree, node, 1 - player)));
            *bound = node_bound(tree, node);
        }
    }
    return task_spend(job, WORK_PER_LABEL * label_count(tree));
}

/* The undecided action that is furthest from complementary, or else the number of labels. */
static size_t choose_label(const support_tree *tree, const tree_node *node, bool *complementary) {
    size_t chosen = label_count(tree);
    double highest = -1;
    *complementary = true;
    for (size_t label = 0; label < label_count(tree); label++) {
        size_t owner = owner_of(tree, label);
        double weight = tree->values[owner][label];
        double slack = tree->values[1 - owner][label];
        *complementary &= weight <= POSITIVE || slack <= POSITIVE;
        double priority = weight * slack > 0 ? 1 + weight * slack : slack;
        if (priority > highest && !node->faces[0].zero[label] && !node->faces[1].zero[label]) {
            highest = priority;
            chosen = label;
        }
    }
    return chosen;
}

static saddle_status push(task *job, support_tree *tree, const tree_node *from) {
    tree_node *node = &tree->stack[tree->depth];
    for (size_t player = 0; player < 2; player++) {
        if (tree->depth == tree->levels) {
            TRY(polytope_face_new(job, &tree->shapes[player], &node->faces[player]));
        }
        polytope_face_copy(&node->faces[player], &from->faces[player]);
        node->stale[player] = from->stale[player];
    }
    node->cell = from->cell;
    tree->levels = size_max(tree->levels, ++tree->depth);
    return task_spend(job, tree->game->rows * tree->game->columns);
}

/* Drops the top node, or puts its first branch on top and turns it into the second. */
static saddle_status visit(task *job, support_tree *tree) {
    tree_node *node = &tree->stack[tree->depth - 1];
    double bound = 0;
    TRY(evaluate(job, tree, node, &bound));
    size_t label = label_count(tree);
    if (bound > threshold(tree)) {
        bool complementary = false;
        polytope_face_read(&node->faces[0], tree->values[0]);
        polytope_face_read(&node->faces[1], tree->values[1]);
        label = choose_label(tree, node, &complementary);
        if (complementary) {
            TRY(tree->offer(job, tree, tree->values[0], tree->values[1] + tree->game->rows));
        }
    }
    bool open = bound > threshold(tree);
    if (open && label < label_count(tree) && tree->depth < tree->most_levels) {
        TRY(push(job, tree, node));
        support_tree_fix(tree, node + 1, label, true);
        support_tree_fix(tree, node, label, false);
        return SADDLE_OK;
    }
    tree->depth--;
    if (open && label == label_count(tree) && tree->settle) {
        return tree->settle(job, tree, node);
    }
    tree->unsettled = larger(tree->unsettled, bound);
    return SADDLE_OK;
}

/* The last pass has no target but the cutoff. */
static void begin_pass(support_tree *tree) {
    double worst = tree->cells[tree->game->rows * tree->game->columns - 1].welfare;
    double floor = larger(tree->cutoff, worst);
    double from = smaller(tree->target, tree->bound);
    if (tree->step == 0) {
        tree->step = (from - floor) / FIRST_STEPS;
    } else if (tree->earlier_work > 0) {
        double growth = (double)tree->pass_work / (double)tree->earlier_work;
        tree->step *= growth * growth > GROWTH ? log(GROWTH) / log(growth) : 2;
    }
    double target = from - tree->step;
    tree->target = target < from && target - tree->step / 2 > floor ? target : -HUGE_VAL;
    tree->earlier_work = tree->pass_work;
    tree->pass_work = 0;
    tree->unsettled = tree->probed;
}

saddle_status support_tree_search(task *job, support_tree *tree, uint64_t most_work) {
    for (uint64_t limit = job->work + most_work;
         !support_tree_is_over(tree) && job->work < limit;) {
        if (tree->depth == 0) {
            begin_pass(tree);
            TRY(push(job, tree, &tree->root));
        }
        uint64_t start = job->work;
        TRY(visit(job, tree));
        tree->pass_work += job->work - start;
        if (tree->depth == 0) {
            tree->bound = smaller(tree->bound, tree->unsettled);
        }
    }
    return SADDLE_OK;
}

/* Leaves an action unplayed if no better equilibrium can have it as a best response. */
static saddle_status probe(task *job, support_tree *tree, size_t label, bool *fixed) {
    if (tree->root.faces[0].zero[label] || tree->root.faces[1].zero[label]) {
        return SADDLE_OK;
    }
    double bound = 0;
    TRY(push(job, tree, &tree->root));
    support_tree_fix(tree, tree->stack, label, true);
    TRY(evaluate(job, tree, tree->stack, &bound));
    tree->depth = 0;
    if (bound <= tree->cutoff) {
        support_tree_fix(tree, &tree->root, label, false);
        tree->probed = larger(tree->probed, bound);
        *fixed = true;
    }
    return SADDLE_OK;
}

/* Prices and efforts come in order and unravel from one end, so the sweeps change direction. */
saddle_status support_tree_probe(task *job, support_tree *tree, uint64_t most_work) {
    size_t rows = tree->game->rows;
    size_t longer = size_max(rows, tree->game->columns);
    uint64_t limit = job->work + most_work;
    tree->target = -HUGE_VAL;
    bool fixed = true;
    for (size_t sweep = 0; fixed; sweep++) {
        fixed = false;
        for (size_t k = 0; k < longer && job->work < limit; k++) {
            size_t action = sweep % 2 ? k : longer - 1 - k;
            TRY(action < rows ? probe(job, tree, action, &fixed) : SADDLE_OK);
            TRY(action < tree->game->columns ? probe(job, tree, rows + action, &fixed) : SADDLE_OK);
        }
    }
    tree->target = HUGE_VAL;
    tree->bound = smaller(tree->bound, larger(node_bound(tree, &tree->root), tree->probed));
    return SADDLE_OK;
}

bool support_tree_is_over(const support_tree *tree) {
    return tree->bound <= tree->cutoff || (tree->depth == 0 && tree->target == -HUGE_VAL);
}
