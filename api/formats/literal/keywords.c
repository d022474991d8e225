#include "api/formats/literal/keywords.h"

#include "api/formats/base/notes.h"

text_span keyword_take(literal_parser *parser) {
    reader *in = parser->in;
    const char *start = in->at;
    text_span name;
    if (!token_take_string(in, &name)) {
        reader_accept(in, '.');
        name = token_take_name(in);
    }
    reader_skip(in, CHAR_BLANK);
    if (name.size == 0 || !(reader_accept(in, '=') || reader_accept(in, ':'))) {
        in->at = start;
        return (text_span){start, 0};
    }
    token_skip_white(parser);
    return name;
}

bool keyword_pass_comma(literal_parser *parser, char close, bool *ended) {
    reader *in = parser->in;
    token_skip_white(parser);
    bool has_comma = reader_accept(in, ',');
    token_skip_white(parser);
    *ended = reader_accept(in, close);
    return has_comma || *ended || token_unexpected(in, "a comma or a closing bracket");
}

/* ---- Labels ---- */

bool keyword_add_label(literal_parser *parser, size_t axis, text_span label) {
    return !parser->numbers || buffer_append(&parser->labels[axis], &label, sizeof label) ||
           reader_out_of_memory(parser->in);
}

static bool read_label(literal_parser *parser, size_t axis) {
    reader *in = parser->in;
    text_span label = {in->at, 0};
    if (!token_take_string(in, &label)) {
        literal_parser counter = {.in = in};
        if (!token_read_number(&counter)) {
            return false;
        }
        label = span_between(label.bytes, in->at);
    }
    return keyword_add_label(parser, axis, label);
}

static bool read_labels(literal_parser *parser, size_t axis) {
    static const char *const NOTHING[] = {"NULL", "None", NULL};
    reader *in = parser->in;
    text_span name = token_take_name(in);
    if (name.size > 0 && !span_is(name, "c")) {
        if (parser->numbers && !span_is_any(name, NOTHING)) {
            reader_note(in, name.bytes, "passed_over", "The labels in %s were passed over.",
                        span_excerpt(name).text);
        }
        return true;
    }
    char close = reader_peek(in) == '[' ? ']' : ')';
    if (!reader_accept(in, '[') && !reader_accept(in, '(')) {
        return read_label(parser, axis);
    }
    token_skip_white(parser);
    for (bool ended = false; !ended;) {
        if (!read_label(parser, axis) || !keyword_pass_comma(parser, close, &ended)) {
            return false;
        }
    }
    return true;
}

/* R's list(rows, columns), in which each may have its player's name. */
static bool read_both_labels(literal_parser *parser) {
    reader *in = parser->in;
    if (!reader_accept_text(in, "list(")) {
        return reader_accept_text(in, "NULL") || token_unexpected(in, "`list(`");
    }
    token_skip_white(parser);
    bool ended = false;
    for (size_t axis = 0; axis < 2 && !ended; axis++) {
        keyword_take(parser);
        if (!read_labels(parser, axis) || !keyword_pass_comma(parser, ')', &ended)) {
            return false;
        }
    }
    return ended || token_unexpected(in, "`)`");
}

/* ---- Sizes ---- */

static bool read_length(reader *in, size_t *length) {
    const char *start = in->at;
    if (token_take_count(in, length) && *length > 0) {
        return true;
    }
    in->at = start;
    return token_unexpected(in, "a whole number above 0");
}

/* R's dput writes c(2L, 3L) as 2:3. */
static bool read_lengths(literal_parser *parser, size_t lengths[2]) {
    reader *in = parser->in;
    bool ended = false;
    if (reader_accept_text(in, "c(")) {
        return read_length(in, &lengths[0]) && keyword_pass_comma(parser, ')', &ended) &&
               read_length(in, &lengths[1]) &&
               (reader_accept(in, ')') || token_unexpected(in, "`)`"));
    }
    const char *start = in->at;
    if (read_length(in, &lengths[0]) && reader_accept(in, ':') && read_length(in, &lengths[1]) &&
        (lengths[0] + 1 == lengths[1] || lengths[1] + 1 == lengths[0])) {
        return true;
    }
    in->at = start;
    return token_unexpected(in, "two lengths, such as c(2, 3)");
}

static bool read_truth(reader *in, bool *truth) {
    static const char *const WORDS[] = {"TRUE", "T", "FALSE", "F", NULL};
    text_span word = token_take_name(in);
    if (!span_is_any(word, WORDS)) {
        in->at = word.bytes;
        return token_unexpected(in, "TRUE or FALSE");
    }
    *truth = span_starts_in_any_case(word, "T");
    return true;
}

/* ---- Arguments ---- */

static void skip_argument(reader *in) {
    for (size_t depth = 0; in->at < in->end && reader_spend(in, 1); in->at++) {
        bool closes = *in->at == ')' || *in->at == ']';
        if (depth == 0 && (closes || *in->at == ',')) {
            return;
        }
        depth += *in->at == '(' || *in->at == '[';
        depth -= closes;
    }
}

bool keyword_read(literal_parser *parser, text_span name, literal_dimensions *dimensions) {
    static const char *const STORAGE[] = {"dtype", "device", "requires_grad",
                                          "order", "copy",   NULL};
    static const char *const ROW_LABELS[] = {"index", "row.names", NULL};
    static const char *const LENGTHS[] = {"nrow", "ncol", "nr", "nc", NULL};
    reader *in = parser->in;
    if (span_is_any(name, STORAGE)) {
        const char *start = in->at;
        if (token_starts_number(in)) {
            return token_unexpected(in, "a type");
        }
        skip_argument(in);
        dimensions->is_whole |=
            memmem(start, (size_t)(in->at - start), "int", strlen("int")) != NULL;
        return true;
    }
    if (span_is_any(name, LENGTHS)) {
        return read_length(in, &dimensions->lengths[name.bytes[1] == 'c']);
    }
    if (span_is(name, "dim")) {
        return read_lengths(parser, dimensions->lengths);
    }
    if (span_is(name, "byrow")) {
        return read_truth(in, &dimensions->by_rows);
    }
    if (span_is_any(name, ROW_LABELS) || span_is(name, "columns")) {
        return read_labels(parser, span_is(name, "columns"));
    }
    if (span_is(name, "dimnames")) {
        return read_both_labels(parser);
    }
    return reader_fail(in, name.bytes, PROBLEM_INVALID_GAME,
                       "The argument %s is not read, and nothing is evaluated. Leave it out.",
                       span_excerpt(name).text);
}
