#include "server/cli/summary.h"

#include "server/cli/tables.h"
#include "server/cli/terminal.h"
#include "server/cli/view.h"
#include "server/text.h"

#include <locale.h>
#include <string.h>

/* A line for each of these that the reply has. `inner` looks inside an object. */
static const struct {
    const char *name, *key, *inner;
} FIGURES[] = {
    {"format", "format", NULL},
    {"rows", "rows", NULL},
    {"columns", "columns", NULL},
    {"class", "class", NULL},
    {"zero-sum equivalent", "zero_sum_equivalent", NULL},
    {"gamma", "gamma", NULL},
    {"leader", "leader", NULL},
    {"value", "value", NULL},
    {"payoffs", "payoffs", NULL},
    {"equilibrium", "is_equilibrium", NULL},
    {"epsilon", "epsilon", NULL},
    {"epsilon", "epsilon", "well_supported"},
    {"bound on epsilon", "epsilon", "bound"},
    {"timed out", "timed_out", NULL},
    {"selected by", "selection", "rule"},
    {"proven optimal", "selection", "optimal"},
    {"bound on welfare", "selection", "bound"},
    {"unique", "unique", NULL},
    {"ranges complete", "ranges_complete", NULL},
    {"proven optimal", "optimal", NULL},
    {"bound", "bound", NULL},
    {"complete", "complete", NULL},
};

static void show_figures(view *page) {
    for (size_t k = 0; k < sizeof FIGURES / sizeof *FIGURES; k++) {
        json_t *value =
            FIGURES[k].inner
                ? json_object_get(json_object_get(page->reply, FIGURES[k].key), FIGURES[k].inner)
                : exact_member(page->reply, FIGURES[k].key);
        bool is_plain =
            FIGURES[k].inner || !json_is_object(json_object_get(page->reply, FIGURES[k].key));
        if (value && is_plain) {
            text_append(&page->block, "%s\t", FIGURES[k].name);
            view_value(page, value);
            text_append(&page->block, "\n");
        }
    }
    view_end_block(page);
}

static void add_readings(view *page, json_t *readings) {
    for (size_t i = 0; i < json_array_size(readings); i++) {
        json_t *reading = json_array_get(readings, i);
        text_append(&page->block, "  %.0f×%.0f with",
                    json_number_value(json_object_get(reading, "rows")),
                    json_number_value(json_object_get(reading, "columns")));
        const char *name = NULL;
        json_t *value = NULL;
        json_object_foreach(json_object_get(reading, "options"), name, value) {
            text_append(&page->block, " --%s ", name);
            view_value(page, value);
        }
        text_append(&page->block, "\tfirst row: ");
        view_value(page, json_array_get(json_object_get(reading, "A"), 0));
        text_append(&page->block, "\n");
    }
}

static void show_notes(view *page) {
    json_t *notes = json_object_get(page->reply, "notes");
    for (size_t i = 0; i < json_array_size(notes); i++) {
        json_t *note = json_array_get(notes, i);
        text_append(&page->block, "Note: ");
        view_value(page, json_object_get(note, "detail"));
        text_append(&page->block, "\n");
        add_readings(page, json_object_get(note, "readings"));
    }
    view_end_block(page);
}

static void show_problem(view *page) {
    text_append(&page->block, "saddle: ");
    view_value(page, json_object_get(page->reply, "detail"));
    text_append(&page->block, "\n");
    add_readings(page, json_object_get(page->reply, "readings"));
    terminal_print_columns(&page->block, stderr);
}

static json_t *load(const buffer *text) {
    return json_loadb(text->bytes, text->size, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, NULL);
}

/* A batch's results come last, and take longer to load than to compute. */
static json_t *load_without_results(const buffer *body) {
    static const char MEMBER[] = ",\"results\":";
    const char *end = memmem(body->bytes, body->size, MEMBER, strlen(MEMBER));
    if (!end) {
        return load(body);
    }
    buffer head = {0};
    text_append(&head, "%.*s}", (int)(end - body->bytes), body->bytes);
    json_t *root = head.failed ? NULL : load(&head);
    buffer_clear(&head);
    return root;
}

bool summary_print(const api_reply *reply, FILE *output) {
    json_t *root = output ? load(&reply->body) : load_without_results(&reply->body);
    if (!root) {
        return false;
    }
    /* For the widths of characters. */
    setlocale(LC_CTYPE, "C.UTF-8");
    json_t *held_back = json_object_get(root, "result");
    view page = {.reply = held_back ? held_back : root, .output = output};
    if (output) {
        tables_print(&page);
        show_figures(&page);
        show_notes(&page);
        fflush(output);
    }
    if (reply->code) {
        page.reply = root;
        show_problem(&page);
    }
    bool is_whole = !page.block.failed;
    buffer_clear(&page.block);
    json_decref(root);
    return is_whole;
}
