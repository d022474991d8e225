#include "core/enumerate/catalogue.h"

#include "core/base/random.h"
#include "core/rational/actions.h"

#include <stdlib.h>
#include <string.h>

/* Estimates, from the slowest lists, of an equilibrium's share in sorting the list. */
static const double SECONDS_PER_EQUILIBRIUM = 1e-6;
static const double SECONDS_PER_ACTION = 2e-8;

/* Equilibria that share a strategy share its numbers too. */
typedef struct {
    uint64_t hash;
    size_t player, count;
    double *doubles;
    mpq_ptr fractions;
    size_t parent;    /* towards the strategy that stands for its component */
    size_t component; /* of that one: the component's number plus 1 */
} strategy;

typedef struct {
    uint64_t hash;
    size_t strategies[2];
    size_t actions[2];
    saddle_profile profile;
} entry;

catalogue catalogue_new(const integer_game *game) {
    return (catalogue){game, {.item_size = sizeof(strategy)}, {.item_size = sizeof(entry)}};
}

/* ---- Sets ---- */

typedef bool (*same_item)(const void *left, const void *right);

static uint64_t hash_with(uint64_t hash, uint64_t word) {
    random_stream mixer = {hash ^ word};
    return random_bits(&mixer);
}

static void *item_at(const item_set *set, size_t position) {
    return set->items + position * set->item_size;
}

/* The slot of the item's equal, or else the empty one where it belongs. */
static size_t *find_slot(const item_set *set, const void *item, same_item same) {
    uint64_t hash = *(const uint64_t *)item;
    for (uint64_t probe = hash;; probe++) {
        size_t *slot = set->slots + probe % (2 * set->capacity);
        if (*slot == 0) {
            return slot;
        }
        const void *other = item_at(set, *slot - 1);
        if (*(const uint64_t *)other == hash && same(item, other)) {
            return slot;
        }
    }
}

/* Leaves the set as it was if the job must stop. */
static saddle_status make_room(task *job, item_set *set, same_item same) {
    const size_t work_per_item = 100;
    if (set->count < set->capacity) {
        return SADDLE_OK;
    }
    item_set grown = *set;
    grown.capacity = size_max(16, 2 * set->capacity);
    grown.items = arena_alloc(&job->scratch, grown.capacity, set->item_size);
    grown.slots = arena_indices(&job->scratch, 2 * grown.capacity);
    TRY(task_allocated(job));
    for (size_t k = 0; k < set->count; k++) {
        memcpy(item_at(&grown, k), item_at(set, k), set->item_size);
        *find_slot(&grown, item_at(set, k), same) = k + 1;
        TRY(task_spend(job, work_per_item));
    }
    *set = grown;
    return SADDLE_OK;
}

static void insert_at(item_set *set, size_t *slot, const void *item) {
    memcpy(item_at(set, set->count), item, set->item_size);
    *slot = ++set->count;
}

/* ---- Adding ---- */

/* Rounding keeps order, so the doubles decide wherever they differ. */
static int compare_strategies(size_t count, const double *x, mpq_srcptr exact_x, const double *y,
                              mpq_srcptr exact_y) {
    for (size_t k = 0; k < count && x != y; k++) {
        if (x[k] != y[k]) {
            return x[k] < y[k] ? -1 : 1;
        }
        if (x[k] != 0 && !mpq_equal(exact_x + k, exact_y + k)) {
            return mpq_cmp(exact_x + k, exact_y + k);
        }
    }
    return 0;
}

static bool same_strategy(const void *left, const void *right) {
    const strategy *x = left;
    const strategy *y = right;
    return x->player == y->player &&
           compare_strategies(x->count, x->doubles, x->fractions, y->doubles, y->fractions) == 0;
}

static bool same_entry(const void *left, const void *right) {
    const entry *x = left;
    const entry *y = right;
    return x->strategies[0] == y->strategies[0] && x->strategies[1] == y->strategies[1];
}

static saddle_status find_strategy(task *job, item_set *set, size_t player, mixture mix,
                                   size_t *position) {
    TRY(make_room(job, set, same_strategy));
    arena_block *mark = job->output.top;
    strategy item = {.hash = player, .player = player, .count = mix.count, .parent = set->count};
    TRY(mixture_publish(job, mix, &item.doubles, &item.fractions));
    for (size_t k = 0; k < mix.count; k++) {
        item.hash = hash_with(item.hash, mpz_getlimbn(mpq_numref(item.fractions + k), 0));
    }
    size_t *slot = find_slot(set, &item, same_strategy);
    if (*slot == 0) {
        insert_at(set, slot, &item);
    } else {
        arena_rewind(&job->output, mark);
    }
    *position = *slot - 1;
    return SADDLE_OK;
}

saddle_status catalogue_add(task *job, catalogue *list, const mixture profile[2]) {
    entry item = {.actions = {profile[0].count, profile[1].count}};
    for (size_t player = 0; player < 2; player++) {
        size_t *position = &item.strategies[player];
        TRY(find_strategy(job, &list->strategies, player, profile[player], position));
        item.hash = hash_with(item.hash, *position);
    }
    TRY(make_room(job, &list->equilibria, same_entry));
    size_t *slot = find_slot(&list->equilibria, &item, same_entry);
    if (*slot != 0) {
        return SADDLE_OK;
    }
    if (list->equilibria.count > 0 && list->equilibria.count == job->settings.max_equilibria) {
        return OUTCOME_CAP_REACHED;
    }
    const strategy *p = item_at(&list->strategies, item.strategies[0]);
    const strategy *q = item_at(&list->strategies, item.strategies[1]);
    item.profile = (saddle_profile){
        .p = p->doubles, .q = q->doubles, .exact_p = p->fractions, .exact_q = q->fractions};
    TRY(mixtures_measure(job, list->game, profile, &item.profile, NULL));
    if (!item.profile.is_equilibrium) {
        return SADDLE_FAILED;
    }
    /* Here and not at the end, where a long list would overrun the deadline. */
    if (job->settings.include_actions) {
        TRY(actions_report(job, list->game, &item.profile));
    }
    insert_at(&list->equilibria, slot, &item);
    task_set_time_aside(job, SECONDS_PER_EQUILIBRIUM +
                                 SECONDS_PER_ACTION * (double)(p->count + q->count));
    return SADDLE_OK;
}

/* ---- Finishing ---- */

static int compare_entries(const void *left, const void *right) {
    const size_t *actions = ((const entry *)left)->actions;
    const saddle_profile *x = &((const entry *)left)->profile;
    const saddle_profile *y = &((const entry *)right)->profile;
    int order = compare_strategies(actions[0], x->p, x->exact_p, y->p, y->exact_p);
    return order ? order : compare_strategies(actions[1], x->q, x->exact_q, y->q, y->exact_q);
}

static strategy *component_root(const catalogue *list, const entry *item, size_t player) {
    strategy *all = item_at(&list->strategies, 0);
    size_t position = item->strategies[player];
    while (all[position].parent != position) {
        position = all[position].parent = all[all[position].parent].parent;
    }
    return all + position;
}

/* Two extreme equilibria are connected exactly when a chain of shared strategies joins them. */
static size_t number_components(const catalogue *list, const entry *entries, size_t count) {
    for (size_t k = 0; k < count; k++) {
        size_t root = component_root(list, entries + k, 0)->parent;
        component_root(list, entries + k, 1)->parent = root;
    }
    size_t components = 0;
    for (size_t k = 0; k < count; k++) {
        strategy *root = component_root(list, entries + k, 0);
        root->component = root->component ? root->component : ++components;
    }
    return components;
}

saddle_status catalogue_finish(task *job, catalogue *list, saddle_enumeration *out) {
    entry *entries = (entry *)list->equilibria.items;
    size_t count = list->equilibria.count;
    if (count > 0) {
        qsort(entries, count, sizeof(entry), compare_entries);
    }
    size_t component_count = number_components(list, entries, count);
    saddle_profile *equilibria = arena_alloc(&job->output, count, sizeof(saddle_profile));
    saddle_index_list *components =
        arena_alloc(&job->output, component_count, sizeof(saddle_index_list));
    size_t *indices = arena_indices(&job->output, count);
    TRY(task_allocated(job));
    for (size_t k = 0; k < count; k++) {
        equilibria[k] = entries[k].profile;
        components[component_root(list, entries + k, 0)->component - 1].count++;
    }
    for (size_t c = 0; c < component_count; c++) {
        size_t size = components[c].count;
        components[c] = (saddle_index_list){0, indices};
        indices += size;
    }
    for (size_t k = 0; k < count; k++) {
        list_append(&components[component_root(list, entries + k, 0)->component - 1], k);
    }
    *out = (saddle_enumeration){count, equilibria, component_count, components, false};
    return SADDLE_OK;
}
