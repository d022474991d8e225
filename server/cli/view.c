#include "server/cli/view.h"

#include "server/cli/terminal.h"
#include "server/text.h"

enum {
    LONGEST_LABEL = 40,
    LONGEST_TEXT = 600
};

json_t *exact_member(json_t *object, const char *key) {
    json_t *fraction = json_object_get(json_object_get(object, "exact"), key);
    return fraction ? fraction : json_object_get(object, key);
}

static void view_scalar(view *page, json_t *value) {
    if (json_is_string(value)) {
        terminal_quote(&page->block, json_string_value(value), json_string_length(value),
                       LONGEST_TEXT);
    } else if (json_is_boolean(value)) {
        text_append(&page->block, "%s", json_is_true(value) ? "yes" : "no");
    } else {
        text_append(&page->block, "%.7g", json_number_value(value));
    }
}

void view_value(view *page, json_t *value) {
    if (!json_is_array(value)) {
        view_scalar(page, value);
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        text_append(&page->block, "%s", i > 0 ? ", " : "");
        view_scalar(page, json_array_get(value, i));
    }
}

/* Without a label it is the reply's index, which counts from 0. */
void view_action(view *page, size_t player, size_t index) {
    json_t *labels = json_object_get(page->reply, player == 0 ? "row_labels" : "column_labels");
    json_t *label = json_array_get(labels, index);
    if (json_string_length(label) > 0) {
        terminal_quote(&page->block, json_string_value(label), json_string_length(label),
                       LONGEST_LABEL);
    } else {
        text_append(&page->block, "%s %zu", player == 0 ? "row" : "column", index);
    }
}

void view_overflow(view *page, size_t lines) {
    if (lines > MOST_LINES) {
        text_append(&page->block, "and %zu more, which --json lists\n", lines - MOST_LINES);
    }
}

void view_end_block(view *page) {
    if (page->block.size == 0) {
        return;
    }
    if (page->has_printed) {
        fputc('\n', page->output);
    }
    page->has_printed = true;
    terminal_print_columns(&page->block, page->output);
}
