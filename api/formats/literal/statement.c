#include "api/formats/literal/statement.h"

#include "api/formats/literal/value.h"

enum {
    MOST_HEAD_WORDS = 12,
    MOST_OPENINGS = 8,
    MOST_OPENING_BYTES = 4096 /* with any comments among them */
};

/* MATLAB displays each page of an array under a name such as A(:,:,1). */
static text_span take_word(reader *in, bool is_first) {
    const char *start = in->at;
    size_t count = 0;
    if (token_take_name(in).size == 0 && !is_first) {
        token_take_count(in, &count);
    }
    if (in->at > start && reader_accept_text(in, "(:,:,")) {
        token_take_count(in, &count);
        reader_accept(in, ')');
    }
    return span_between(start, in->at);
}

bool statement_take_head(reader *in, statement_head *head) {
    const char *start = in->at;
    *head = (statement_head){0};
    for (size_t i = 0; i < MOST_HEAD_WORDS; i++) {
        head->name = take_word(in, i == 0);
        reader_skip(in, CHAR_BLANK);
        if (head->name.size == 0 || span_starts_with(reader_rest(in), "==")) {
            break;
        }
        if (reader_accept(in, '=') || reader_accept_text(in, "<-") ||
            reader_accept_text(in, ":=")) {
            return true;
        }
        if (reader_accept(in, ':')) {
            head->is_heading = true;
            return true;
        }
        if (i == 0 && reader_accept(in, ',')) {
            head->first_name = head->name;
            reader_skip(in, CHAR_BLANK);
        }
    }
    *head = (statement_head){.name = {start, 0}};
    in->at = start;
    return false;
}

bool statement_starts(const reader *in) {
    reader ahead = reader_ahead(in);
    statement_head head;
    return strchr("#%`", reader_peek(in)) || token_accept_prompt(&ahead) ||
           statement_take_head(&ahead, &head);
}

size_t statement_opening_depth(reader *in) {
    reader ahead = reader_ahead(in);
    ahead.end = in->end - in->at > MOST_OPENING_BYTES ? in->at + MOST_OPENING_BYTES : in->end;
    literal_parser parser = {.in = &ahead};
    size_t depth = 0;
    for (; depth < MOST_OPENINGS; depth++, token_skip_white(&parser)) {
        if (ahead.at < ahead.end && strchr("[({", *ahead.at)) {
            ahead.at++;
        } else if (reader_accept_text(&ahead, "c(")) {
            continue;
        } else if (literal_accept_constructor(&ahead)) {
            return ahead.at[-1] == '(' && token_starts_number(&ahead) ? 0 : depth + 2;
        } else {
            break;
        }
    }
    if (depth > 0 && token_take_name(&ahead).size > 0 && !reader_accept(&ahead, '(')) {
        return 0; /* a name, and no call such as Fraction(1, 3) */
    }
    ahead.at += reader_peek(&ahead) == '"' || reader_peek(&ahead) == '\'';
    reader_spend(in, (size_t)(ahead.at - in->at));
    return token_starts_number(&ahead) || token_is_ellipsis(&ahead) ? depth : 0;
}

/* Octave lists an array with `ndims` down one column, whatever its shape. */
bool statement_take_saved_name(reader *in, text_span *name, bool *is_matrix) {
    reader ahead = reader_ahead(in);
    if (!reader_accept_text(&ahead, "# name: ")) {
        return false;
    }
    *name = span_trim(reader_seek(&ahead, CHAR_LINE_END));
    reader_next_line(&ahead);
    if (!reader_accept_text(&ahead, "# type: ")) {
        return false;
    }
    static const char *const TYPES[] = {"matrix", "float matrix", "global matrix", "scalar", NULL};
    *is_matrix = span_is_any(span_trim(reader_seek(&ahead, CHAR_LINE_END)), TYPES);
    for (reader_next_line(&ahead); reader_accept(&ahead, '#'); reader_next_line(&ahead)) {
        *is_matrix &= !reader_accept_text(&ahead, " ndims:");
    }
    reader_skip(&ahead, CHAR_BLANK);
    in->at = ahead.at;
    return true;
}

void statement_skip_decoration(reader *in) {
    size_t count = 0;
    if (reader_accept_text(in, "```")) {
        token_take_name(in);
    } else if (reader_accept_text(in, "Out[") && token_take_count(in, &count)) {
        reader_accept_text(in, "]:");
    }
}
