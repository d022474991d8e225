#include "core/proof/ranges.h"

#include "core/linalg/vector.h"

#include <string.h>

saddle_status ranges_new(task *job, const saddle_game *game, saddle_ranges *ranges) {
    for (size_t player = 0; player < 2; player++) {
        size_t count = player == 0 ? game->rows : game->columns;
        ranges->least[player] = arena_doubles(&job->output, count);
        ranges->most[player] = arena_doubles(&job->output, count);
        TRY(task_allocated(job));
        for (size_t k = 0; k < count; k++) {
            ranges->most[player][k] = 1;
        }
    }
    return SADDLE_OK;
}

bool ranges_hold(const saddle_game *game, const saddle_profile *profile,
                 const saddle_ranges *ranges) {
    bool holds = true;
    for (size_t player = 0; player < 2; player++) {
        for (size_t k = 0; k < (player == 0 ? game->rows : game->columns); k++) {
            double weight = (player == 0 ? profile->p : profile->q)[k];
            double least = ranges->least[player][k];
            double most = ranges->most[player][k];
            holds &= weight >= least - RANGE_ACCURACY && weight <= most + RANGE_ACCURACY &&
                     (weight > 0 ? most > 0 : least == 0);
        }
    }
    return holds;
}

void ranges_cover(const saddle_game *game, const saddle_profile *profile, saddle_ranges *ranges) {
    ranges->complete = ranges->complete && ranges_hold(game, profile, ranges);
    vector_widen_ranges(profile->p, game->rows, ranges->least[0], ranges->most[0]);
    vector_widen_ranges(profile->q, game->columns, ranges->least[1], ranges->most[1]);
}

static const optimal_face *face_of(const range_ledger *ledger) {
    return &ledger->faces->of[ledger->player];
}

static void settle(range_ledger *ledger, size_t position, size_t end, double probability) {
    if (!ledger->settled[2 * position + end]) {
        ledger->ends[end][face_of(ledger)->playable.indices[position]] = probability;
        ledger->settled[2 * position + end] = true;
    }
}

saddle_status range_ledger_begin(task *job, const optimal_faces *faces, size_t player,
                                 saddle_ranges *ranges, range_ledger *ledger) {
    const optimal_face *face = &faces->of[player];
    const double *known = faces->extremes[player];
    *ledger = (range_ledger){faces,
                             player,
                             {ranges->least[player], ranges->most[player]},
                             .settled = arena_alloc(&job->scratch, face->playable.count, 2),
                             .reduced = arena_doubles(&job->scratch, face->free_count)};
    TRY(fair_sums_new(job, &faces->fair, &ledger->sums));
    TRY(faces->proven ? SADDLE_OK : SADDLE_FAILED);
    memset(ledger->ends[0], 0, face->actions * sizeof(double));
    memset(ledger->ends[1], 0, face->actions * sizeof(double));
    for (size_t k = 0; k < face->playable.count; k++) {
        ledger->ends[1][face->playable.indices[k]] = 1;
        if (face->copies[k] > 1) {
            settle(ledger, k, 0, 0);
        }
        for (size_t end = 0; end < 2 && (known || face->free_count == 1); end++) {
            settle(ledger, k, end, known ? known[2 * k + end] : face->interior[k]);
        }
    }
    for (size_t k = 0; k < face->actions; k++) {
        ledger->ends[1][k] = ledger->ends[1][face->original[k]];
    }
    return SADDLE_OK;
}

/* Any multipliers that are not negative give a bound, since the free weights sum to at most 1
 * (Neumaier and Shcherbina, 2004). It is on the probability, or for the least on its negation. */
static double dual_bound(const range_ledger *ledger, range_certificate offered) {
    const optimal_face *face = face_of(ledger);
    size_t count = face->free_count;
    double sign = offered.end == 1 ? 1 : -1;
    for (size_t f = 0; f < count; f++) {
        ledger->reduced[f] = sign * (f == offered.position) - offered.level;
    }
    for (size_t r = 0; r < face->constraints.rows; r++) {
        double factor = larger(offered.multipliers[r], 0);
        if (r < face_basic_count(face)) {
            factor += sign * (count + r == offered.position) - offered.level;
        }
        if (factor != 0) {
            vector_add_scaled(ledger->reduced, factor, matrix_row(face->constraints, r), count);
        }
    }
    double low = 0;
    double high = 0;
    bool finite = vector_range(ledger->reduced, count, &low, &high) == 0;
    return finite ? offered.level + larger(high, 0) : 1;
}

/* The most that the point loses against any reply, as a share of what is at stake. */
static saddle_status find_loss(task *job, range_ledger *ledger, const double *point, double *loss) {
    const optimal_faces *faces = ledger->faces;
    size_t count = face_of(ledger)->playable.count;
    TRY(fair_sums_find(job, &faces->fair, ledger->player, face_of(ledger), point, ledger->sums));
    double low = 0;
    double high = 0;
    bool is_distribution = vector_range(point, count, &low, &high) == 0 && low >= 0;
    *loss = is_distribution ? fabs(vector_sum(point, count) - 1) : INFINITY;
    for (size_t reply = 0; reply < faces->of[1 - ledger->player].actions; reply++) {
        double size = ledger->sums.sizes[reply];
        double lost = -ledger->sums.gains[reply] - fair_noise(&faces->fair, size);
        *loss = lost > 0 ? larger(lost / (size + faces->fair.stake), *loss) : *loss;
    }
    return SADDLE_OK;
}

saddle_status range_ledger_offer(task *job, range_ledger *ledger, range_certificate offered,
                                 double *miss) {
    const optimal_face *face = face_of(ledger);
    double bound = (offered.end == 1 ? 1 : -1) * dual_bound(ledger, offered);
    double loss = 0;
    TRY(find_loss(job, ledger, offered.point, &loss));
    *miss = loss + fabs(bound - offered.point[offered.position]);
    if (*miss <= RANGE_ACCURACY) {
        settle(ledger, offered.position, offered.end, offered.point[offered.position]);
    } else if (!ledger->settled[2 * offered.position + offered.end] && isfinite(bound)) {
        ledger->ends[offered.end][face->playable.indices[offered.position]] =
            smaller(larger(bound, 0), 1);
    }
    /* Most actions are left out at some vertex, which spares their second program. */
    for (size_t k = 0; k < face->playable.count && *miss <= RANGE_ACCURACY; k++) {
        if (offered.point[k] == 0) {
            settle(ledger, k, 0, 0);
        }
    }
    return task_spend(job, face->constraints.rows * face->free_count);
}

void claim_ranges(const range_ledger *const ledgers[2], saddle_ranges *ranges) {
    ranges->complete = true;
    for (size_t player = 0; player < 2; player++) {
        const range_ledger *ledger = ledgers[player];
        const optimal_face *face = face_of(ledger);
        for (size_t k = 0; k < face->actions; k++) {
            ranges->least[player][k] = ledger->ends[0][k];
            ranges->most[player][k] = ledger->ends[1][face->original[k]];
        }
        for (size_t k = 0; k < 2 * face->playable.count; k++) {
            ranges->complete &= ledger->settled[k];
        }
    }
}

void claim_survivors(const saddle_game *game, const saddle_reduction *left, bool is_all,
                     saddle_result *result) {
    saddle_ranges *ranges = &result->ranges;
    for (size_t player = 0; player < 2; player++) {
        saddle_index_list kept = left->surviving[player];
        result->selection.unique[player] = kept.count == 1;
        if (ranges->most[player]) {
            memset(ranges->most[player], 0,
                   (player == 0 ? game->rows : game->columns) * sizeof(double));
            for (size_t k = 0; k < kept.count; k++) {
                ranges->least[player][kept.indices[k]] = kept.count == 1;
                ranges->most[player][kept.indices[k]] = 1;
            }
            ranges->complete = is_all;
        }
    }
}
