#include "core/dominance/leads.h"

#include "core/measure/measure.h"

/* What the rounding of the weights can make of a tie, as a share of the gap or of a usual lead. */
static const long double WEIGHT_ROUNDING = 1e-13L;

long double least_clear_lead(const mixed_search *search, size_t reply, long double gap) {
    double own = payoffs_against(search, reply)[search->action];
    double doubt = payoff_doubt(search->game->doubt[search->player], own);
    return MEASURE_SHARE_OF_GAP * gap + 2 * search->scales[reply] * doubt +
           (search->weak ? WEIGHT_ROUNDING : 0);
}

saddle_status leads_check(task *job, const mixed_search *search, verdict *found) {
    saddle_index_list replies = search->game->kept[1 - search->player];
    long double least = INFINITY;
    *found = (verdict){.worst = NO_ACTION};
    for (size_t r = 0; r < replies.count; r++) {
        size_t reply = replies.indices[r];
        long double gain = 0;
        long double gap = 0;
        long double doubt = 0;
        for (size_t k = 0; k < search->by.count; k++) {
            long double term = search->weights[k] * lead(search, reply, search->by.indices[k]);
            gain += term;
            gap += fabsl(term);
            doubt += search->weak
                         ? search->weights[k] * lead_doubt(search, reply, search->by.indices[k])
                         : 0;
        }
        bool better = gain > least_clear_lead(search, reply, gap);
        bool worse = -gain > doubt + WEIGHT_ROUNDING * gap;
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
