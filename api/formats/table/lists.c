#include "api/formats/table/lists.h"

#include "api/formats/base/readings.h"
#include "api/formats/table/redraw.h"

#include <string.h>

typedef struct {
    text_span label, entries;
    bool is_keyed; /* a colon and square brackets, as in YAML */
} labelled_list;

static bool has_any(text_span text, const char *marks) {
    while (*marks && !memchr(text.bytes, *marks, text.size)) {
        marks++;
    }
    return *marks != '\0';
}

static bool split_list(text_span line, labelled_list *list) {
    line = span_trim(line);
    bool is_square = span_ends_with(line, "]");
    const char *open = is_square || span_ends_with(line, ")")
                           ? memchr(line.bytes, is_square ? '[' : '(', line.size)
                           : NULL;
    if (!open) {
        return false;
    }
    text_span label = span_trim(span_between(line.bytes, open));
    bool has_colon = span_ends_with(label, ":");
    *list = (labelled_list){span_trim((text_span){label.bytes, label.size - has_colon}),
                            span_trim(span_between(open + 1, line.bytes + line.size - 1)),
                            has_colon && is_square};
    /* An accountant's (1,200) is one number. */
    return cell_kind_of(list->label, '\t') == CELL_WORD && !has_any(list->label, "\t,;|()[]") &&
           !has_any(list->entries, "\t;|()[]") &&
           (is_square || memmem(list->entries.bytes, list->entries.size, ", ", 2));
}

bool lists_are_rows(const table_head *head) {
    reader *in = head->in;
    const row_shape *first = NULL;
    size_t count = 0;
    bool are_keyed = true;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        labelled_list list;
        if (split_list(row_text(row), &list)) {
            first = first ? first : row;
            are_keyed &= list.is_keyed;
            count++;
        } else if (first && row->payoffs > 0) {
            return false;
        }
    }
    if (count < 2 || in->settings->separator || option_is(in->settings->cells, "pairs")) {
        return false;
    }
    if (!in->settings->cells) {
        reader_propose(in, reading_with(SET_CELLS, are_keyed ? "pairs" : "numbers"), first->start,
                       "The brackets could hold a row of payoffs, or both players' in one cell.");
    }
    return are_keyed || in->settings->cells;
}

/* In `1,000, 2` only the comma with a space after it parts entries. */
static char *write_entries(char *out, text_span entries) {
    const char *mark = memmem(entries.bytes, entries.size, ", ", 2) ? ", "
                       : has_any(entries, ",")                      ? ","
                                                                    : " ";
    while (entries.size > 0) {
        const char *end = entries.bytes + entries.size;
        const char *stop = memmem(entries.bytes, entries.size, mark, strlen(mark));
        *out++ = '\t';
        out = mempcpy(out, entries.bytes, (size_t)((stop ? stop : end) - entries.bytes));
        entries = span_trim(span_between(stop ? stop + 1 : end, end));
    }
    return out;
}

/* No line grows, as each tab stands for a mark or a bracket. */
static char *list_pen(text_span line, char *out) {
    labelled_list list;
    return split_list(line, &list)
               ? write_entries(mempcpy(out, list.label.bytes, list.label.size), list.entries)
               : NULL;
}

bool lists_unpack(reader *in) {
    return redraw_lines(in, list_pen);
}
