#include "api/formats/literal/latex.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/players.h"
#include "api/formats/literal/tabular.h"
#include "api/formats/literal/tex.h"

enum {
    MOST_TABLES = 8,
    SNIFFED_BYTES = 1 << 15
};

static const latex_environment ENVIRONMENTS[] = {
    {"matrix", "", true},       {"pmatrix", "", true},     {"bmatrix", "", true},
    {"vmatrix", "", true},      {"smallmatrix", "", true}, {"psmallmatrix", "", true},
    {"bsmallmatrix", "", true}, {"pmatrix*", "[", true},   {"bmatrix*", "[", true},
    {"array", "[{", true},      {"blockarray", "{", true}, {"tabular", "[{", false},
    {"tabular*", "{[{", false}, {"tabularx", "{{", false}, {"longtable", "[{", false},
    {"tblr", "[{", false},      {"game", "{{[[[", false},
};

/* Rows that were copied out of their environment. */
static const latex_environment NO_ENVIRONMENT = {"", "", false};

/* Moves past a \begin of a table, and returns its kind; or else leaves the cursor. */
static const latex_environment *accept_table(reader *in) {
    reader ahead = reader_ahead(in);
    text_span name = reader_accept_text(&ahead, "\\begin{")
                         ? reader_seek(&ahead, CHAR_BRACKET | CHAR_WHITE | CHAR_BACKSLASH)
                         : span_of("");
    for (size_t i = 0; name.size > 0 && i < sizeof ENVIRONMENTS / sizeof *ENVIRONMENTS; i++) {
        if (span_is(name, ENVIRONMENTS[i].name) && reader_accept(&ahead, '}')) {
            in->at = ahead.at;
            tex_skip_arguments(in, ENVIRONMENTS[i].arguments);
            return &ENVIRONMENTS[i];
        }
    }
    return NULL;
}

static bool has_environment(reader in) {
    const char *stop = in.end - in.start > SNIFFED_BYTES ? in.start + SNIFFED_BYTES : in.end;
    for (in.at = in.start; (in.at = memchr(in.at, '\\', (size_t)(stop - in.at))); in.at++) {
        if (accept_table(&in)) {
            return true;
        }
        if (in.at >= stop) {
            break;
        }
    }
    return false;
}

bool latex_recognise(const reader *in) {
    reader first = reader_ahead(in);
    first.at = in->start;
    first.end = in->end - in->start > SNIFFED_BYTES ? in->start + SNIFFED_BYTES : in->end;
    reader_skip(&first, CHAR_WHITE);
    text_span line = reader_seek(&first, CHAR_LINE_END);
    return (memchr(line.bytes, '&', line.size) && memmem(line.bytes, line.size, "\\\\", 2)) ||
           has_environment(reader_ahead(in));
}

/* ---- Around the tables ---- */

typedef struct {
    latex_table tables[MOST_TABLES];
    player_candidate candidates[MOST_TABLES];
    size_t count;
} latex_document;

/* Collects the text up to the next table, with a semicolon where a formula starts or ends. */
static bool read_between(reader *in, buffer *text, const latex_environment **next) {
    text->size = 0;
    while (reader_spend(in, 1) && in->at < in->end && !(*next = accept_table(in))) {
        bool is_environment = tex_accept(in, "begin") || tex_accept(in, "end");
        if (is_environment) {
            tex_skip_arguments(in, "{[");
        }
        if (is_environment || reader_accept(in, '$') || tex_accept(in, "[") ||
            tex_accept(in, "]") || tex_accept(in, "(") || tex_accept(in, ")")) {
            buffer_append(text, ";", 1);
        } else {
            tex_put_token(in, text); /* an ellipsis does no harm here */
        }
    }
    return !text->failed || reader_out_of_memory(in);
}

static text_span trim_any(text_span text, const char *at_start, const char *at_end) {
    while (text.size > 0 && strchr(at_end, text.bytes[text.size - 1])) {
        text.size--;
    }
    while (text.size > 0 && strchr(at_start, *text.bytes)) {
        text = (text_span){text.bytes + 1, text.size - 1};
    }
    return text;
}

static bool operates_on_next(text_span text) {
    text = trim_any(text, "", " ([|&");
    return text.size > 0 && (strchr("0123456789+-*/}", text.bytes[text.size - 1]) ||
                             span_ends_with(text, "\\cdot") || span_ends_with(text, "\\times"));
}

static bool operates_on_last(text_span text) {
    text = trim_any(text, " )]|", "");
    return text.size > 0 && (strchr("^'+-*/", *text.bytes) || span_starts_with(text, "\\cdot") ||
                             span_starts_with(text, "\\times"));
}

/* Splits `A =` off the end of the text. */
static text_span take_name(reader *in, text_span *text) {
    text_span before = trim_any(*text, "", " ([|&");
    if (!span_ends_with(before, "=")) {
        return span_of("");
    }
    before = trim_any(before, "", " =:&");
    const char *end = before.bytes + before.size;
    const char *start = end;
    while (start > before.bytes && !strchr(" ;,", start[-1])) {
        start--;
    }
    *text = span_between(before.bytes, start);
    char *name = reader_take(in, (size_t)(end - start), 1);
    return name ? span_between(name, mempcpy(name, start, (size_t)(end - start))) : span_of("");
}

static bool judge_between(reader *in, latex_document *found, text_span text, const char *place,
                          const latex_environment *next) {
    bool follows_math = found->count > 0 && found->tables[found->count - 1].kind->is_math;
    if ((follows_math && operates_on_last(text)) ||
        (next && next->is_math && operates_on_next(text))) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "The formula goes on outside the matrix, and nothing is evaluated. "
                           "Write the payoffs themselves.");
    }
    if (next && found->count == MOST_TABLES) {
        return reader_fail(in, in->at, PROBLEM_INVALID_GAME,
                           "There are more than %d tables. Send only the game's.", MOST_TABLES);
    }
    if (next) {
        found->candidates[found->count] =
            (player_candidate){.name = take_name(in, &text), .place = in->at};
        found->tables[found->count++] = (latex_table){.kind = next, .start = in->at};
    }
    static const char PUNCTUATION[] = " ;,.&|()[]";
    text = trim_any(text, PUNCTUATION, PUNCTUATION);
    if (text.size > 0) {
        reader_note(in, place, "passed_over", "%s was passed over.", span_excerpt(text).text);
    }
    return true;
}

static bool find_tables(reader *in, latex_document *found) {
    buffer text = {.limits = in->settings->limits};
    bool read = true;
    for (bool more = true; read && more;) {
        const char *place = in->at;
        const latex_environment *next = NULL;
        read = read_between(in, &text, &next) &&
               judge_between(in, found, tex_text(&text), place, next) &&
               (!next || tabular_skip(in, &found->tables[found->count - 1]));
        more = next != NULL;
    }
    buffer_clear(&text);
    return read;
}

static bool read_table(reader *in, void *tables, size_t index, game_builder *game) {
    return tabular_read(in, (const latex_table *)tables + index, game);
}

bool latex_read(reader *in, game_builder *game) {
    if (!has_environment(reader_ahead(in))) {
        return tabular_read(in, &(latex_table){&NO_ENVIRONMENT, in->start}, game);
    }
    latex_document found = {0};
    return find_tables(in, &found) &&
           players_read(
               in,
               &(player_source){"matrix", found.candidates, found.count, read_table, found.tables},
               game);
}
