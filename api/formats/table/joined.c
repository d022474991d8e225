#include "api/formats/table/joined.h"

#include "api/formats/base/builder.h"
#include "api/formats/base/readings.h"
#include "api/formats/table/redraw.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_JOINED = 2 * (LABEL_MOST_BYTES + NUMBER_MOST_BYTES)
};

/* ---- A label and a payoff ---- */

static const char MARKS[] = " \t|:=";

typedef struct {
    text_span stem;
    const char *mark; /* what the separator replaces, or NULL if the cell is no such pair */
    text_span payoff;
} joint;

static bool is_in(char c, const char *set) {
    return c && strchr(set, c);
}

static joint joint_of(const table_cell *cell, char separator) {
    const char *start = cell->text.bytes;
    const char *end = start + cell->text.size;
    if (cell->quoted || cell->text.size > LONGEST_JOINED) {
        return (joint){0};
    }
    const char *payoff = end;
    while (payoff > start && !is_in(payoff[-1], MARKS)) {
        payoff--;
    }
    const char *mark = payoff;
    while (mark > start && is_in(mark[-1], MARKS)) {
        mark--;
    }
    joint found = {span_between(start, mark), mark, span_between(payoff, end)};
    bool fits = cell_kind_of(found.stem, separator) == CELL_WORD &&
                cell_kind_of(found.payoff, separator) == CELL_PAYOFF;
    return fits ? found : (joint){0};
}

/* A sheet may well have the label `Low: 5`, but has no spaces after its separators. */
static bool is_firm(const joint *found, const row_shape *row) {
    size_t size = (size_t)(found->payoff.bytes - found->mark);
    return memchr(found->mark, '\t', size) || memchr(found->mark, '|', size) ||
           (size > 1 && (row->last.text.bytes[-1] == ' ' || *found->payoff.bytes == '-'));
}

/* The first row of payoffs, if all have a joint. Where stems repeat, the numbers tell them apart.
 */
static const row_shape *find_joints(const table_head *head, bool *are_firm) {
    const row_shape *first = NULL;
    text_span stems[HEAD_ROWS];
    size_t count = 0;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        if (count > 1 && (row->after_gap || row->payoffs == 0)) {
            break;
        }
        if (row->payoffs == 0) {
            continue;
        }
        joint found = row->run == 1 ? joint_of(&row->first, head->separator) : (joint){0};
        if (!found.mark) {
            return NULL;
        }
        for (size_t i = 0; i < count; i++) {
            if (span_equals(stems[i], found.stem)) {
                return NULL;
            }
        }
        stems[count++] = found.stem;
        *are_firm |= is_firm(&found, row);
        first = first ? first : row;
    }
    return count > 1 ? first : NULL;
}

bool joined_labels_hold_payoffs(const table_head *head) {
    reader *in = head->in;
    bool are_firm = false;
    const row_shape *row = head->separator == ' ' ? NULL : find_joints(head, &are_firm);
    if (!row) {
        return false;
    }
    if (in->settings->payoff_columns) {
        return strtod(in->settings->payoff_columns, NULL) == (double)row->end;
    }
    bool has_header = row > head->rows && row[-1].end > 1;
    if (in->settings->separator || (has_header && (!are_firm || row[-1].first.column > 0))) {
        return false;
    }
    bool is_taken = are_firm && !has_header;
    if (!is_taken) {
        char width[24];
        snprintf(width, sizeof width, "%zu", row->end);
        reader_propose(in, reading_with(SET_PAYOFF_COLUMNS, width), row->start,
                       "The number in %s could be a part of a label, or a payoff.",
                       span_excerpt(row->first.text).text);
    }
    return is_taken;
}

bool joined_part_labels(reader *in, char separator) {
    size_t size = (size_t)(in->end - in->start);
    char *copy = reader_take(in, size + 1, 1);
    if (!copy) {
        return false;
    }
    *(char *)mempcpy(copy, in->start, size) = '\0';
    table_cursor cursor = table_cursor_at(in, in->start, separator);
    for (table_cell cell; table_next_row(&cursor) && table_next_cell(&cursor, &cell);) {
        const char *mark = joint_of(&cell, separator).mark;
        for (const char *at = mark; at && is_in(*at, MARKS); at++) {
            copy[at - in->start] = (char)(at == mark ? separator : ' ');
        }
    }
    reader_open(in, (text_span){copy, size});
    return in->halt == SADDLE_OK;
}

/* ---- Two actions ---- */

/* Cuts the text before the first of the marks that it has off it, with that mark. */
static bool take_until(text_span *text, const char *const *marks, text_span *before) {
    for (; *marks; marks++) {
        const char *found = memmem(text->bytes, text->size, *marks, strlen(*marks));
        if (found) {
            *before = span_trim(span_between(text->bytes, found));
            *text = span_trim(span_between(found + strlen(*marks), text->bytes + text->size));
            return true;
        }
    }
    return false;
}

/* Numbers in brackets, such as `(2, 0):`, are the label of one row. */
static bool split_profile(text_span line, text_span parts[3]) {
    static const char *const ENDS[] = {":", "->", "→", "=", NULL};
    static const char *const WITHIN_BRACKETS[] = {",", NULL};
    static const char *const VERSUS[] = {" vs ", " vs. ", NULL};
    parts[2] = line;
    if (line.size > LONGEST_JOINED || !take_until(&parts[2], ENDS, &parts[1])) {
        return false;
    }
    bool is_bracketed = span_starts_with(parts[1], "(") && span_ends_with(parts[1], ")");
    parts[1] = is_bracketed ? (text_span){parts[1].bytes + 1, parts[1].size - 2} : parts[1];
    return take_until(&parts[1], is_bracketed ? WITHIN_BRACKETS : VERSUS, &parts[0]) &&
           !memchr(parts[1].bytes, ',', parts[1].size) &&
           cell_kind_of(parts[0], '\t') == CELL_WORD && cell_kind_of(parts[2], ';') == CELL_PAYOFF;
}

bool joined_has_profiles(const table_head *head) {
    size_t count = 0;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        text_span parts[3];
        count += split_profile(row_text(row), parts);
    }
    return count > 2 && 2 * count > head->count;
}

/* No line grows, as each tab stands for a mark. */
static char *profile_pen(text_span line, char *out) {
    text_span parts[3];
    if (!split_profile(line, parts)) {
        return NULL;
    }
    for (size_t i = 0; i < 3; i++) {
        out = mempcpy(mempcpy(out, "\t", i > 0 ? 1 : 0), parts[i].bytes, parts[i].size);
    }
    return out;
}

bool joined_part_profiles(reader *in) {
    return redraw_lines(in, profile_pen);
}

/* ---- Two actions in one label ---- */

static bool split_label(text_span label, text_span actions[2]) {
    static const char *const BETWEEN[] = {" vs ", " vs. ", " v ", ",", "/", " - ",
                                          "–",    "-",     "_",   "&", " ", NULL};
    if (label.size < 2 || label.size > LONGEST_JOINED) {
        return false;
    }
    bool is_bracketed = span_starts_with(label, "(") && span_ends_with(label, ")");
    actions[1] = is_bracketed ? (text_span){label.bytes + 1, label.size - 2} : label;
    if (take_until(&actions[1], BETWEEN, &actions[0])) {
        return actions[0].size > 0 && actions[1].size > 0;
    }
    /* The CC, CD, DC and DD of a dilemma. */
    actions[0] = (text_span){label.bytes, 1};
    actions[1] = (text_span){label.bytes + 1, 1};
    return label.size == 2 && isupper((unsigned char)label.bytes[0]) &&
           isupper((unsigned char)label.bytes[1]);
}

bool joined_labels_hold_actions(const table_head *head) {
    const input_settings *settings = head->in->settings;
    text_span actions[HEAD_ROWS][2];
    const char *first = NULL;
    size_t count = 0;
    bool recurs[] = {false, !head->is_whole};
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        if (row->payoffs == 0 || row_is_prose(row, head->separator)) {
            continue;
        }
        if (row->run != 1 || row->payoffs > 2 || !split_label(row->first.text, actions[count])) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            bool same[] = {span_equals(actions[i][0], actions[count][0]),
                           span_equals(actions[i][1], actions[count][1])};
            if (same[0] && same[1]) {
                return false;
            }
            recurs[0] |= same[0];
            recurs[1] |= same[1];
        }
        first = count++ == 0 ? row->start : first;
    }
    if (recurs[0] && recurs[1] && !settings->layout && !settings->labels) {
        reader_propose(head->in, reading_with(SET_LAYOUT, "long"), first,
                       "Each label could name a row, or both actions of one cell.");
    }
    return recurs[0] && recurs[1] && option_is(settings->layout, "long");
}

bool joined_part_actions(reader *in, char separator) {
    /* A label of two bytes grows by one. */
    size_t size = (size_t)(in->end - in->start);
    char *copy = reader_take(in, size + size / 2 + 1, 1);
    if (!copy) {
        return false;
    }
    char *out = copy;
    const char *kept = in->start;
    table_cursor cursor = table_cursor_at(in, in->start, separator);
    for (table_cell cell; table_next_row(&cursor) && table_next_cell(&cursor, &cell);) {
        text_span actions[2];
        if (split_label(cell.text, actions)) {
            out = mempcpy(out, kept, (size_t)(cursor.start - kept));
            out = mempcpy(out, actions[0].bytes, actions[0].size);
            *out++ = separator;
            out = mempcpy(out, actions[1].bytes, actions[1].size);
            kept = table_cell_end(&cell);
        }
    }
    out = mempcpy(out, kept, (size_t)(in->end - kept));
    *out = '\0';
    reader_open(in, span_between(copy, out));
    return in->halt == SADDLE_OK;
}
