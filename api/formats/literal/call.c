/* The calls that only wrap or arrange numbers that are written out. Any other is refused. */
#include "api/formats/literal/keywords.h"
#include "api/formats/literal/value.h"

#include <math.h>

typedef enum {
    CALL_UNKNOWN,
    CALL_NUMBER,
    CALL_TYPED_LIST, /* Julia's Float64[...] */
    CALL_COMBINE,
    CALL_MATRIX, /* NumPy's takes a list or a string, and R's a vector and lengths */
    CALL_ARRAY,
    CALL_FRAME,
    CALL_ROWS,
    CALL_COLUMNS,
    CALL_GAME
} call_kind;

static const struct {
    const char *name;
    call_kind kind;
} CALLS[] = {
    {"c", CALL_COMBINE},       {"matrix", CALL_MATRIX},  {"Matrix", CALL_MATRIX},
    {"mat", CALL_MATRIX},      {"array", CALL_ARRAY},    {"asarray", CALL_ARRAY},
    {"asmatrix", CALL_ARRAY},  {"Array", CALL_ARRAY},    {"tensor", CALL_ARRAY},
    {"Tensor", CALL_ARRAY},    {"stack", CALL_ARRAY},    {"structure", CALL_ARRAY},
    {"DataFrame", CALL_FRAME}, {"rbind", CALL_ROWS},     {"cbind", CALL_COLUMNS},
    {"frame", CALL_COLUMNS},   {"Game", CALL_GAME},      {"Fraction", CALL_NUMBER},
    {"Rational", CALL_NUMBER}, {"Decimal", CALL_NUMBER}, {"float64", CALL_NUMBER},
    {"float32", CALL_NUMBER},  {"int64", CALL_NUMBER},   {"int32", CALL_NUMBER},
};

static bool is_julia_type(text_span name) {
    return span_starts_with(name, "Float") || span_starts_with(name, "Int") ||
           span_starts_with(name, "Rational") || span_starts_with(name, "Tuple") ||
           span_is(name, "Any") || span_is(name, "Real");
}

/* Moves past the name and the opening bracket, if it is known. */
static call_kind take_call(reader *in) {
    const char *start = in->at;
    text_span name = token_last_name(token_take_name(in));
    if (is_julia_type(name) && reader_accept(in, '{')) {
        reader_seek(in, CHAR_BRACKET | CHAR_LINE_END);
        reader_accept(in, '}');
    }
    if (is_julia_type(name) && reader_accept(in, '[')) {
        return CALL_TYPED_LIST;
    }
    for (size_t i = 0; reader_peek(in) == '(' && i < sizeof CALLS / sizeof *CALLS; i++) {
        if (span_equals(name, span_of(CALLS[i].name))) {
            in->at++;
            return CALLS[i].kind;
        }
    }
    in->at = start;
    return CALL_UNKNOWN;
}

bool literal_accept_constructor(reader *in) {
    const char *start = in->at;
    bool found = take_call(in) > CALL_NUMBER;
    in->at = found ? in->at : start;
    return found;
}

/* R would repeat or drop numbers to fill the matrix, which is never meant. */
static bool fold_vector(reader *in, const char *place, const literal_dimensions *dimensions,
                        literal_shape *shape) {
    size_t count = shape->lengths[0];
    const size_t *given = dimensions->lengths;
    size_t rows = given[0] ? given[0] : count / (given[1] ? given[1] : 1);
    size_t columns = given[1] ? given[1] : count / rows;
    if (shape->rank != 1 || rows > count || columns > count || rows * columns != count) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "The %zu entries do not fill a matrix of the size that is given.",
                           count);
    }
    *shape =
        (literal_shape){.rank = 2, .lengths = {rows, columns}, .by_columns = !dimensions->by_rows};
    return true;
}

static bool are_whole(const literal_parser *parser, size_t first) {
    bool whole = true;
    for (size_t i = first; parser->numbers && i < parser->count; i++) {
        whole &= parser->numbers->values[i] == trunc(parser->numbers->values[i]);
    }
    return whole;
}

/* NOLINTBEGIN(misc-no-recursion): literal_read_value bounds the depth. */

/* Arguments that are each a row, a column or a player's matrix, perhaps under its name. */
static bool read_bound(literal_parser *parser, call_kind kind, char close, literal_shape *shape) {
    reader *in = parser->in;
    const char *start = in->at;
    size_t count = 0;
    for (bool ended = false; !ended;) {
        text_span name = keyword_take(parser);
        const char *place = in->at;
        literal_shape item = *shape;
        bool read = false;
        if (span_is(name, "row.names")) {
            read = keyword_read(parser, name, &(literal_dimensions){0});
        } else {
            read = literal_read_value(parser, &item) &&
                   (count++ == 0 || literal_check_alike(in, place, shape, &item)) &&
                   (name.size == 0 || kind == CALL_GAME ||
                    keyword_add_label(parser, kind == CALL_COLUMNS, name));
        }
        if (!read || !keyword_pass_comma(parser, close, &ended)) {
            return false;
        }
        *shape = item;
    }
    if (shape->rank != (kind == CALL_GAME ? 2 : 1)) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME, "Each argument here must be a %s.",
                           kind == CALL_GAME ? "matrix" : "vector of numbers");
    }
    if (kind == CALL_COLUMNS) {
        *shape = (literal_shape){2, {shape->lengths[0], count}, .by_columns = true};
        return true;
    }
    shape->axes = kind == CALL_GAME ? AXES_MATRICES : AXES_UNKNOWN;
    return (kind == CALL_GAME && count == 1) || literal_stack(in, start, count, shape);
}

static bool read_data(literal_parser *parser, call_kind kind, literal_shape *shape) {
    reader *in = parser->in;
    char next = reader_peek(in);
    if (kind == CALL_MATRIX && (reader_accept(in, '"') || reader_accept(in, '\''))) {
        return literal_read_list(parser, next, shape);
    }
    if (kind == CALL_FRAME && reader_accept(in, '{')) {
        token_skip_white(parser);
        return read_bound(parser, CALL_COLUMNS, '}', shape);
    }
    return literal_read_value(parser, shape);
}

/* The name of an argument that is given by its position, after the data. R skips those that were
 * named, so a position counts only before any is. */
static text_span name_by_position(call_kind kind, const literal_shape *data, size_t position) {
    static const char *const MATRIX[] = {"nrow", "ncol", "byrow", "dimnames"};
    static const char *const ARRAY[] = {"dim", "dimnames"};
    static const char *const FRAME[] = {"index", "columns"};
    if (kind == CALL_FRAME) {
        return span_of(position < 2 ? FRAME[position] : "");
    }
    if (data->notation != WRITTEN_COMBINED) {
        return span_of(position == 0 ? "dtype" : "");
    }
    if (kind == CALL_MATRIX) {
        return span_of(position < 4 ? MATRIX[position] : "");
    }
    return span_of(position < 2 ? ARRAY[position] : "");
}

static bool read_wrapped(literal_parser *parser, call_kind kind, literal_shape *shape) {
    reader *in = parser->in;
    const char *start = in->at;
    literal_dimensions dimensions = {0};
    size_t position = 0;
    size_t first = parser->count;
    for (bool ended = false, has_name = false; !ended;) {
        text_span name = keyword_take(parser);
        bool is_data = shape->rank == 0 && (name.size == 0 || span_is(name, "data"));
        has_name |= name.size > 0 && !is_data;
        if (!is_data && name.size == 0 && !has_name) {
            name = name_by_position(kind, shape, position++);
        }
        bool read = is_data         ? read_data(parser, kind, shape)
                    : name.size > 0 ? keyword_read(parser, name, &dimensions)
                                    : token_unexpected(in, "an argument with its name");
        if (!read || !keyword_pass_comma(parser, ')', &ended)) {
            return false;
        }
        if (is_data && shape->rank == 0) {
            break;
        }
    }
    if (shape->rank == 0) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "The payoffs must be written out in brackets here.");
    }
    if (dimensions.is_whole && !are_whole(parser, first)) {
        return reader_fail(
            in, start, PROBLEM_INVALID_GAME,
            "This type of integers would drop the fractions that are written. Leave it out.");
    }
    bool has_length = dimensions.lengths[0] > 0 || dimensions.lengths[1] > 0;
    return !(has_length || (kind == CALL_MATRIX && shape->notation == WRITTEN_COMBINED)) ||
           fold_vector(in, start, &dimensions, shape);
}

bool literal_read_call(literal_parser *parser, literal_shape *shape) {
    call_kind kind = take_call(parser->in);
    if (kind == CALL_UNKNOWN) {
        return token_unexpected(parser->in, "a number");
    }
    if (kind == CALL_TYPED_LIST) {
        return literal_read_list(parser, ']', shape);
    }
    token_skip_white(parser);
    if (kind == CALL_NUMBER) {
        return token_read_typed_number(parser);
    }
    bool read = kind == CALL_COMBINE ? literal_read_list(parser, ')', shape)
                : kind >= CALL_ROWS  ? read_bound(parser, kind, ')', shape)
                                     : read_wrapped(parser, kind, shape);
    shape->notation = kind == CALL_COMBINE ? WRITTEN_COMBINED : WRITTEN_CALL;
    shape->is_row = false;
    return read;
}
/* NOLINTEND(misc-no-recursion) */
