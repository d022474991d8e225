#include "core/dominance/leads.h"

#include "core/measure/measure.h"

/* What rounding in the payoffs and in the weights can make of a tie, as a share of their size. */
static const long double TIE_ROUNDING = 1e-13L;

/* A loss is a tie only if rounding explains it and it is small beside the gap. */
saddle_status leads_check(task *job, const mixed_search *search, verdict *found) {
    saddle_index_list replies = search->game->kept[1 - search->player];
    long double least = INFINITY;
    *found = (verdict){.worst = NO_ACTION};
    for (size_t r = 0; r < replies.count; r++) {
        size_t reply = replies.indices[r];
        long double gain = 0;
        long double gap = 0;
        for (size_t k = 0; k < search->by.count; k++) {
            long double term = search->weights[k] * lead(search, reply, search->by.indices[k]);
            gain += term;
            gap += fabsl(term);
        }
        long double size = payoff_size(search, reply);
        bool better = gain > MEASURE_SHARE_OF_GAP * gap + MEASURE_SHARE_OF_SIZE * size;
        bool worse = -gain > fminl(MEASURE_SHARE_OF_GAP * gap, TIE_ROUNDING * (gap + size));
        bool fails = search->weak ? worse : !better;
        found->ever_better |= better;
        found->ever_fails |= fails;
        if (fails && gain < least && !list_has(search->replies, reply)) {
            least = gain;
            found->worst = reply;
        }
    }
    return task_spend(job, (LEAD_WORK + COLUMN_READ_WORK) * replies.count * (search->by.count + 1));
}
