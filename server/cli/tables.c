#include "server/cli/tables.h"

#include "server/text.h"

enum {
    MOST_IN_MIXTURE = 8,
    MOST_MATRIX_COLUMNS = 8
};

static const char *const STRATEGIES[] = {"p", "q"};

static size_t index_at(json_t *list, size_t place) {
    return (size_t)json_number_value(json_array_get(list, place));
}

static bool is_played(json_t *profile, size_t player, size_t action) {
    json_t *strategy = json_object_get(profile, STRATEGIES[player]);
    return json_number_value(json_array_get(strategy, action)) > 0;
}

static void add_cell(view *page, json_t *value) {
    text_append(&page->block, "\t");
    view_value(page, value);
}

/* ---- One profile ---- */

static const struct {
    const char *key, *heading;
} BY_ACTION[] = {
    {"ranges", "least, most"}, {"action_payoffs", "payoff"}, {"shortfalls", "shortfall"}};

enum {
    BY_ACTION_COUNT = sizeof BY_ACTION / sizeof *BY_ACTION
};

static void add_action(view *page, size_t player, size_t action) {
    view_action(page, player, action);
    add_cell(page, json_array_get(exact_member(page->reply, STRATEGIES[player]), action));
    for (size_t k = 0; k < BY_ACTION_COUNT; k++) {
        json_t *lists = exact_member(page->reply, BY_ACTION[k].key);
        if (lists) {
            add_cell(page, json_array_get(json_array_get(lists, player), action));
        }
    }
    text_append(&page->block, "\n");
}

/* A long list puts the actions that are played first, so that those are not the ones cut off. */
static void show_strategy(view *page, size_t player) {
    size_t count = json_array_size(json_object_get(page->reply, STRATEGIES[player]));
    if (count == 0) {
        return;
    }
    text_append(&page->block, "Player %zu\tprobability", player + 1);
    for (size_t k = 0; k < BY_ACTION_COUNT; k++) {
        if (json_object_get(page->reply, BY_ACTION[k].key)) {
            text_append(&page->block, "\t%s", BY_ACTION[k].heading);
        }
    }
    text_append(&page->block, "\n");
    size_t lines = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < count && lines < MOST_LINES; i++) {
            if ((count <= MOST_LINES || is_played(page->reply, player, i)) == (pass == 0)) {
                add_action(page, player, i);
                lines++;
            }
        }
    }
    view_overflow(page, count);
    view_end_block(page);
}

/* ---- Lists with a line for each item ---- */

/* One term of a mixture, as in ", paper 1/3". */
static void add_term(view *page, size_t place, size_t player, size_t action, json_t *weight) {
    if (place >= MOST_IN_MIXTURE) {
        text_append(&page->block, "%s", place == MOST_IN_MIXTURE ? ", …" : "");
        return;
    }
    text_append(&page->block, "%s", place > 0 ? ", " : "\t");
    view_action(page, player, action);
    text_append(&page->block, " ");
    view_value(page, weight);
}

static void add_equilibrium(view *page, size_t index, json_t *profile) {
    text_append(&page->block, "%zu", index);
    for (size_t player = 0; player < 2; player++) {
        json_t *weights = exact_member(profile, STRATEGIES[player]);
        for (size_t i = 0, terms = 0; i < json_array_size(weights); i++) {
            if (is_played(profile, player, i)) {
                add_term(page, terms++, player, i, json_array_get(weights, i));
            }
        }
    }
    add_cell(page, exact_member(profile, "payoffs"));
}

static void add_step(view *page, size_t index, json_t *step) {
    (void)index;
    size_t player = (size_t)json_number_value(json_object_get(step, "player")) - 1;
    view_value(page, json_object_get(step, "round"));
    text_append(&page->block, "\t%zu\t", player + 1);
    view_action(page, player, (size_t)json_number_value(json_object_get(step, "action")));
    json_t *mixture = exact_member(step, "by");
    for (size_t k = 0; k < json_array_size(mixture); k++) {
        json_t *term = json_array_get(mixture, k);
        add_term(page, k, player, index_at(term, 0), json_array_get(term, 1));
    }
}

static void add_survivors(view *page, size_t player, json_t *actions) {
    text_append(&page->block, "%zu\t", player + 1);
    size_t count = json_array_size(actions);
    for (size_t k = 0; k < count && k < MOST_LINES; k++) {
        text_append(&page->block, "%s", k > 0 ? ", " : "");
        view_action(page, player, index_at(actions, k));
    }
    if (count > MOST_LINES) {
        text_append(&page->block, " and %zu more", count - MOST_LINES);
    }
}

static void add_drawn_cell(view *page, size_t index, json_t *cell) {
    (void)index;
    view_action(page, 0, index_at(cell, 0));
    text_append(&page->block, "\t");
    view_action(page, 1, index_at(cell, 1));
    add_cell(page, json_array_get(cell, 2));
}

static void add_headline(view *page, json_t *result) {
    static const char *const HEADLINES[] = {"detail", "value", "payoffs", "class", "format"};
    for (size_t k = 0; k < sizeof HEADLINES / sizeof *HEADLINES; k++) {
        if (json_object_get(result, HEADLINES[k])) {
            text_append(&page->block, "%s: ", k == 0 ? "problem" : HEADLINES[k]);
            view_value(page, exact_member(result, HEADLINES[k]));
            return;
        }
    }
    text_append(&page->block, "answered, as --json shows");
}

/* A headline alone would pass for a full answer. */
static void add_caveats(view *page, json_t *result) {
    static const struct {
        const char *key, *if_false;
    } CLAIMS[] = {{"is_equilibrium", "not an equilibrium"},
                  {"optimal", "not proven optimal"},
                  {"complete", "incomplete"}};
    for (size_t k = 0; k < sizeof CLAIMS / sizeof *CLAIMS; k++) {
        if (json_is_false(json_object_get(result, CLAIMS[k].key))) {
            text_append(&page->block, " (%s)", CLAIMS[k].if_false);
        }
    }
    if (json_object_get(result, "notes")) {
        text_append(&page->block, " (has notes)");
    }
}

static void add_result(view *page, size_t index, json_t *result) {
    text_append(&page->block, "%zu\t", index);
    add_headline(page, result);
    add_caveats(page, result);
}

static const struct {
    const char *key, *headings;
    void (*add)(view *page, size_t index, json_t *item);
} LISTS[] = {
    {"equilibria", "Equilibrium\tplayer 1\tplayer 2\tpayoffs", add_equilibrium},
    {"steps", "Round\tplayer\tremoves\tdominated by", add_step},
    {"surviving", "Player\tkeeps", add_survivors},
    {"cells", "Player 1\tplayer 2\tprobability", add_drawn_cell},
    {"results", "Game\toutcome", add_result},
};

static void show_list(view *page, size_t which) {
    json_t *items = json_object_get(page->reply, LISTS[which].key);
    size_t count = json_array_size(items);
    if (count > 0) {
        text_append(&page->block, "%s\n", LISTS[which].headings);
    }
    for (size_t i = 0; i < count && i < MOST_LINES; i++) {
        LISTS[which].add(page, i, json_array_get(items, i));
        text_append(&page->block, "\n");
    }
    view_overflow(page, count);
    view_end_block(page);
}

/* ---- Matrices ---- */

static void show_matrix(view *page, const char *key) {
    json_t *rows = json_object_get(page->reply, key);
    size_t columns = json_array_size(json_array_get(rows, 0));
    if (columns == 0) {
        return;
    }
    size_t shown = columns < MOST_MATRIX_COLUMNS ? columns : MOST_MATRIX_COLUMNS;
    const char *line_end = shown < columns ? "\t…\n" : "\n";
    text_append(&page->block, "%s", key);
    for (size_t j = 0; j < shown; j++) {
        text_append(&page->block, "\t");
        view_action(page, 1, j);
    }
    text_append(&page->block, "%s", line_end);
    for (size_t i = 0; i < json_array_size(rows) && i < MOST_LINES; i++) {
        view_action(page, 0, i);
        for (size_t j = 0; j < shown; j++) {
            add_cell(page, json_array_get(json_array_get(rows, i), j));
        }
        text_append(&page->block, "%s", line_end);
    }
    view_overflow(page, json_array_size(rows));
    view_end_block(page);
}

void tables_print(view *page) {
    show_strategy(page, 0);
    show_strategy(page, 1);
    for (size_t which = 0; which < sizeof LISTS / sizeof *LISTS; which++) {
        show_list(page, which);
    }
    show_matrix(page, "A");
    show_matrix(page, "B");
    show_matrix(page, "game");
}
