#include "core/dominance/candidates.h"

#include <string.h>

enum {
    WORD_BITS = 64
};

static bool has(const uint64_t *set, size_t action) {
    return set[action / WORD_BITS] >> action % WORD_BITS & 1;
}

saddle_status candidates_init(task *job, const subgame *game, size_t player,
                              candidate_filter *filter) {
    matrix payoffs = game->payoffs[player];
    size_t words = payoffs.columns / WORD_BITS + 1;
    uint64_t *sets = arena_alloc(&job->scratch, (payoffs.rows + 1) * words, sizeof(uint64_t));
    TRY(task_allocated(job));
    *filter = (candidate_filter){game, player, words, sets, sets + payoffs.rows * words};
    for (size_t j = 0; j < payoffs.rows; j++) {
        for (size_t i = 0; i < payoffs.columns; i++) {
            uint64_t is_best = !clearly_exceeds(game->doubt[player], game->best[player][j],
                                                matrix_row(payoffs, j)[i]);
            sets[j * words + i / WORD_BITS] |= is_best << i % WORD_BITS;
        }
        TRY(task_spend(job, payoffs.columns));
    }
    return SADDLE_OK;
}

/* Returns whether `left` lost a member. */
static bool intersect(uint64_t *left, const uint64_t *set, size_t words) {
    uint64_t lost = 0;
    for (size_t w = 0; w < words; w++) {
        lost |= left[w] & ~set[w];
        left[w] &= set[w];
    }
    return lost != 0;
}

saddle_status candidates_list(task *job, const candidate_filter *filter, size_t action, bool weak,
                              saddle_index_list *rivals, saddle_index_list *replies) {
    saddle_index_list own = filter->game->kept[filter->player];
    saddle_index_list kept = filter->game->kept[1 - filter->player];
    const bool *removed = filter->game->removed[filter->player];
    rivals->count = replies->count = 0;
    memset(filter->left, UINT8_MAX, filter->words * sizeof(uint64_t));
    size_t work = kept.count;
    for (size_t k = 0; k < kept.count; k++) {
        const uint64_t *best = filter->best_responses + kept.indices[k] * filter->words;
        if (!has(best, action)) {
            continue;
        }
        if (!weak) {
            list_append(replies, kept.indices[k]);
            return task_spend(job, work);
        }
        if (intersect(filter->left, best, filter->words)) {
            list_append(replies, kept.indices[k]);
        }
        work += filter->words;
    }
    for (size_t k = 0; k < own.count; k++) {
        size_t rival = own.indices[k];
        if (has(filter->left, rival) && rival != action && !removed[rival]) {
            list_append(rivals, rival);
        }
    }
    return task_spend(job, work + own.count);
}
