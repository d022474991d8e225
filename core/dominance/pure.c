#include "core/dominance/pure.h"

#include <string.h>

static bool dominates(const subgame *s, size_t player, size_t rival, size_t action,
                      dominance_kind kind, size_t *work) {
    saddle_index_list rows = s->kept[1 - player];
    bool ever_better = false;
    for (size_t k = 0; k < rows.count; k++) {
        const double *row = matrix_row(s->payoffs[player], rows.indices[k]);
        *work += COLUMN_READ_WORK;
        bool better = clearly_exceeds(s->doubt[player], row[rival], row[action]);
        if (kind == DOMINANCE_STRICT ? !better
                                     : clearly_exceeds(s->doubt[player], row[action], row[rival])) {
            return false;
        }
        ever_better |= better;
    }
    return ever_better || kind == DOMINANCE_VERY_WEAK;
}

/* Few rivals match an action in its best row, so the rest of a column is seldom read. */
saddle_status pure_dominator(task *job, subgame *s, size_t player, size_t action,
                             dominance_kind kind, size_t *rival) {
    size_t work = 0;
    const double *row = matrix_row(s->payoffs[player], subgame_best_row(s, player, action, &work));
    saddle_index_list own = s->kept[player];
    double least = row[action] - 3 * payoff_doubt(s->doubt[player], row[action]); /* below a tie */
    *rival = NO_ACTION;
    size_t k = 0;
    for (; k < own.count && *rival == NO_ACTION; k++) {
        size_t other = own.indices[k];
        if (row[other] >= least && other != action && !s->removed[player][other] &&
            dominates(s, player, other, action, kind, &work)) {
            *rival = other;
        }
    }
    return task_spend(job, work + k);
}

static saddle_status eliminate_for(task *job, subgame *s, size_t player, dominance_kind kind,
                                   uint64_t stop, bool *changed) {
    saddle_index_list own = s->kept[player];
    for (size_t k = own.count; k > 0 && job->work < stop; k--) {
        size_t rival = NO_ACTION;
        TRY(pure_dominator(job, s, player, own.indices[k - 1], kind, &rival));
        s->removed[player][own.indices[k - 1]] = rival != NO_ACTION;
    }
    subgame_update(s, player);
    *changed = s->kept[player].count < own.count;
    return SADDLE_OK;
}

saddle_status pure_eliminate(task *job, subgame *s, pure_elimination rule) {
    uint64_t stop = rule.most_work > 0 ? job->work + rule.most_work : UINT64_MAX;
    bool changed = true;
    for (size_t turn = 0; (changed || turn == 1) && job->work < stop; turn++) {
        TRY(eliminate_for(job, s, rule.symmetric ? 0 : turn % 2, rule.kind, stop, &changed));
        if (rule.symmetric) {
            memcpy(s->removed[1], s->removed[0], s->payoffs[0].columns * sizeof(bool));
            subgame_update(s, 1);
        }
    }
    return SADDLE_OK;
}
