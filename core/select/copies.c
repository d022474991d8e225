/* Actions with the same payoffs, found by hashing. Merged, they mostly leave a unique optimum. */
#include "core/select/copies.h"

#include "core/base/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Cells read from each action before it is known to look like another. */
    SAMPLED_CELLS = 16
};

typedef struct {
    uint64_t hash;
    size_t action;
} digest;

static double payoff(const fair_game *g, size_t player, size_t own, size_t other) {
    return player == 0 ? matrix_row(g->payoffs, own)[other] : matrix_row(g->payoffs, other)[own];
}

static int compare_digests(const void *left, const void *right) {
    const digest *x = left;
    const digest *y = right;
    return x->hash != y->hash ? (x->hash > y->hash) - (x->hash < y->hash)
                              : (x->action > y->action) - (x->action < y->action);
}

/* Hashes every `stride`th cell, and keeps in order the actions that share a hash with another. */
static saddle_status keep_alike(task *job, const fair_game *g, size_t player, size_t stride,
                                digest *list, size_t *count) {
    for (size_t other = 0; other < fair_actions(g, 1 - player); other += stride) {
        for (size_t k = 0; k < *count; k++) {
            double cell = payoff(g, player, list[k].action, other) + 0.0; /* −0 becomes 0 */
            uint64_t bits = 0;
            memcpy(&bits, &cell, sizeof bits);
            list[k].hash = random_bits(&(random_stream){list[k].hash ^ bits});
        }
        TRY(task_spend(job, 4 * *count));
    }
    qsort(list, *count, sizeof(digest), compare_digests);
    size_t kept = 0;
    for (size_t k = 0; k < *count; k++) {
        if ((kept > 0 && list[kept - 1].hash == list[k].hash) ||
            (k + 1 < *count && list[k + 1].hash == list[k].hash)) {
            list[kept++] = list[k];
        }
    }
    *count = kept;
    return SADDLE_OK;
}

static bool is_copy(const fair_game *g, size_t player, size_t action, size_t original) {
    for (size_t other = 0; other < fair_actions(g, 1 - player); other++) {
        if (payoff(g, player, action, other) != payoff(g, player, original, other)) {
            return false;
        }
    }
    return true;
}

saddle_status copies_find(task *job, fair_game *g, size_t player, size_t played) {
    size_t first = fair_label(g, player, 0);
    size_t replies = fair_actions(g, 1 - player);
    size_t count = 0;
    for (size_t k = 0; k < fair_actions(g, player); k++) {
        g->original[first + k] = k;
        count += g->sign[first + k] == UNDECIDED;
    }
    if (count == played) {
        return SADDLE_OK; /* a vertex plays no two copies */
    }
    arena_block *mark = job->scratch.top;
    digest *list = arena_alloc(&job->scratch, count, sizeof(digest));
    TRY(task_allocated(job));
    for (size_t k = 0, listed = 0; listed < count; k++) {
        if (g->sign[first + k] == UNDECIDED) {
            list[listed++].action = k;
        }
    }
    TRY(keep_alike(job, g, player, 1 + replies / SAMPLED_CELLS, list, &count));
    TRY(keep_alike(job, g, player, 1, list, &count));
    for (size_t k = 1; k < count; k++) {
        size_t original = g->original[first + list[k - 1].action];
        if (list[k].hash == list[k - 1].hash && is_copy(g, player, list[k].action, original)) {
            g->original[first + list[k].action] = original;
        }
        TRY(task_spend(job, replies));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
