#include "api/formats/literal/value.h"

#include <ctype.h>

enum {
    MOST_DEPTH = 8,
    SHORTEST_WRAPPED_LINE = 40 /* NumPy breaks a row at 75 characters */
};

/* What stands between two items. */
enum {
    GAP_SPACE = 1 << 0,
    GAP_COMMA = 1 << 1,
    GAP_SEMICOLON = 1 << 2,
    GAP_LINE = 1 << 3
};

typedef struct {
    bool has_rows; /* it is the outermost, in which MATLAB and Julia part rows */
    literal_shape item;
    size_t rows, width; /* that are complete */
    size_t items;       /* in the row being read */
    unsigned separator; /* of that row */
    const char *row_start, *line_start;
} list_reading;

/* ---- Shapes ---- */

bool literal_stack(reader *in, const char *place, size_t length, literal_shape *shape) {
    if (shape->rank == LITERAL_MOST_AXES || shape->by_columns) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "This is nested too deeply for a game. Send one matrix, two that are "
                           "named A and B, or a matrix of pairs.");
    }
    memmove(shape->lengths + 1, shape->lengths, shape->rank++ * sizeof *shape->lengths);
    shape->lengths[0] = length;
    return true;
}

static bool refuse_length(reader *in, const char *place, size_t length, size_t expected) {
    return reader_fail(in, place, PROBLEM_INVALID_GAME,
                       "This has length %zu, but the first of its kind has length %zu. All rows "
                       "must be equally long.",
                       length, expected);
}

bool literal_check_alike(reader *in, const char *place, const literal_shape *first,
                         const literal_shape *item) {
    if (item->rank != first->rank || item->by_columns != first->by_columns) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "This entry is nested otherwise than the first. All must be numbers, "
                           "or all pairs.");
    }
    for (size_t i = 0; i < first->rank; i++) {
        if (item->lengths[i] != first->lengths[i]) {
            return refuse_length(in, place, item->lengths[i], first->lengths[i]);
        }
    }
    return true;
}

static bool is_tuple(const literal_shape *shape) {
    return shape->rank == 1 && shape->notation == WRITTEN_ROUND;
}

/* ---- Between items ---- */

/* MATLAB continues a line that ends in `...`, whose other use is inside nested lists. */
static bool accept_continuation(literal_parser *parser, const list_reading *list, unsigned gap) {
    reader *in = parser->in;
    const char *start = in->at;
    bool may_continue =
        list->has_rows && !(gap & GAP_LINE) && (list->item.rank == 0 || (gap & GAP_SEMICOLON));
    if (!may_continue || reader_peek(in) != '.' || !reader_accept_text(in, "...")) {
        return false;
    }
    token_skip_blanks(parser);
    if (!at_line_end(in)) {
        in->at = start;
        return false;
    }
    reader_next_line(in);
    return true;
}

static unsigned read_gap(literal_parser *parser, const list_reading *list) {
    reader *in = parser->in;
    const char *start = in->at;
    unsigned gap = 0;
    for (bool more = true; more;) {
        gap |= token_skip_white(parser) ? GAP_LINE : 0;
        char next = reader_peek(in);
        more =
            (next == ',' || next == ';') && list->items > 0 && !(gap & (GAP_COMMA | GAP_SEMICOLON));
        if (more) {
            gap |= *in->at++ == ',' ? GAP_COMMA : GAP_SEMICOLON;
        } else {
            more = accept_continuation(parser, list, gap);
        }
    }
    return gap == 0 && in->at > start ? GAP_SPACE : gap;
}

static bool end_row(reader *in, list_reading *list) {
    if (list->rows++ > 0 && list->items != list->width) {
        return refuse_length(in, list->row_start, list->items, list->width);
    }
    list->width = list->items;
    list->items = list->separator = 0;
    list->row_start = in->at;
    return true;
}

/* Commas beside spaces are the mark of 0,5 1,5 or of an expression such as 1 -2, and Julia sets
 * [1, 2] [3, 4] side by side as columns. */
static bool part_items(reader *in, list_reading *list, unsigned gap) {
    bool of_numbers = list->item.rank == 0;
    if (list->has_rows && (of_numbers || is_tuple(&list->item)) &&
        ((gap & GAP_SEMICOLON) || ((gap & GAP_LINE) && (of_numbers || gap == GAP_LINE)))) {
        return end_row(in, list);
    }
    if (gap == GAP_LINE && !of_numbers) {
        return true;
    }
    unsigned separator = gap == GAP_LINE ? GAP_SPACE : gap & ~GAP_LINE;
    bool is_clear = separator != 0 && (list->separator == 0 || list->separator == separator) &&
                    (separator != GAP_SEMICOLON || list->has_rows) &&
                    (separator != GAP_SPACE || !list->item.has_commas || is_tuple(&list->item)) &&
                    (gap != GAP_LINE || in->at - list->line_start >= SHORTEST_WRAPPED_LINE);
    list->separator = separator;
    list->line_start = gap & GAP_LINE ? in->at : list->line_start;
    if (is_clear) {
        return true;
    }
    if (separator == 0 || !(token_starts_number(in) || strchr("[({", reader_peek(in))) ||
        in->at == in->end) {
        return token_unexpected(in, "a separator or a closing bracket");
    }
    return reader_fail(in, in->at, PROBLEM_MALFORMED_BODY,
                       "The separator before this entry leaves its row in doubt. Write rows as in "
                       "[[3, -1], [-2, 1]] or [3 -1; -2 1], with decimal points.");
}

/* ---- Lists ---- */

static player_axes axes_shown(const literal_shape *item, char close) {
    if (is_tuple(item)) {
        return close == ')' ? AXES_UNKNOWN : AXES_PAIRS;
    }
    bool stands_alone =
        item->notation == WRITTEN_CALL || (close == ')' && item->notation == WRITTEN_SQUARE);
    return item->rank == 2 && stands_alone && item->axes == AXES_UNKNOWN ? AXES_MATRICES
                                                                         : item->axes;
}

static bool end_list(reader *in, list_reading *list, char close, literal_shape *shape) {
    const char *place = list->row_start;
    if (list->items == 0) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "This is empty. A game needs at least one row and one column.");
    }
    *shape = list->item;
    shape->notation = close == ')' ? WRITTEN_ROUND : WRITTEN_SQUARE;
    shape->axes = axes_shown(&list->item, close);
    shape->has_commas = list->separator == GAP_COMMA;
    shape->is_row = list->rows == 0 && (list->item.rank == 0 || is_tuple(&list->item));
    return end_row(in, list) && literal_stack(in, place, list->width, shape) &&
           (list->rows == 1 || literal_stack(in, place, list->rows, shape));
}

/* NOLINTBEGIN(misc-no-recursion): values nest, up to MOST_DEPTH. */
static bool read_items(literal_parser *parser, char close, literal_shape *shape) {
    reader *in = parser->in;
    list_reading list = {.has_rows = parser->lists == 1 && close != ')',
                         .row_start = in->at - 1,
                         .line_start = in->at};
    for (bool is_first = true;; is_first = false) {
        unsigned gap = read_gap(parser, &list);
        if (reader_accept(in, close)) {
            return end_list(in, &list, close, shape);
        }
        const char *place = in->at;
        literal_shape item;
        if ((!is_first && !part_items(in, &list, gap)) || !literal_read_value(parser, &item) ||
            (!is_first && !literal_check_alike(in, place, &list.item, &item))) {
            return false;
        }
        list.item = item;
        list.items++;
    }
}

bool literal_read_list(literal_parser *parser, char close, literal_shape *shape) {
    parser->lists++;
    bool read = read_items(parser, close, shape);
    parser->lists--;
    return read;
}

bool literal_read_value(literal_parser *parser, literal_shape *shape) {
    reader *in = parser->in;
    char next = reader_peek(in);
    bool is_call = isalpha((unsigned char)next);
    *shape = (literal_shape){0};
    if (!is_call && next != '[' && next != '(' && next != '{') {
        return token_read_number(parser);
    }
    if (parser->depth == MOST_DEPTH) {
        return reader_fail(in, in->at, PROBLEM_MALFORMED_BODY, "This is nested too deeply.");
    }
    parser->depth++;
    in->at += !is_call;
    char close = (char)(next == '[' ? ']' : next == '(' ? ')' : '}');
    bool read =
        is_call ? literal_read_call(parser, shape) : literal_read_list(parser, close, shape);
    parser->depth--;
    return read;
}
/* NOLINTEND(misc-no-recursion) */
