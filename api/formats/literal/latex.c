#include "api/formats/literal/latex.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/players.h"
#include "api/formats/base/words.h"
#include "api/formats/grid.h"
#include "api/formats/literal/tex.h"
#include "api/formats/literal/tokens.h"

#include <ctype.h>

enum {
    MOST_TABLES = 8,
    MOST_SPANNED = 1 << 16, /* columns */
    SNIFFED_BYTES = 1 << 15
};

typedef struct {
    const char *name, *arguments;
    bool is_math; /* so a factor before it, or a power after it, applies to it */
} environment;

static const environment ENVIRONMENTS[] = {
    {"matrix", "", true},       {"pmatrix", "", true},     {"bmatrix", "", true},
    {"vmatrix", "", true},      {"smallmatrix", "", true}, {"psmallmatrix", "", true},
    {"bsmallmatrix", "", true}, {"pmatrix*", "[", true},   {"bmatrix*", "[", true},
    {"array", "[{", true},      {"blockarray", "{", true}, {"tabular", "[{", false},
    {"tabular*", "{[{", false}, {"tabularx", "{{", false}, {"longtable", "[{", false},
    {"tblr", "[{", false},      {"game", "{{[[[", false},
};

/* Rows that were copied out of their environment. */
static const environment NO_ENVIRONMENT = {"", "", false};

typedef struct {
    const environment *kind;
    const char *start; /* of its first cell */
} latex_table;

/* Moves past a \begin of a table, and returns its kind; or else leaves the cursor. */
static const environment *accept_table(reader *in) {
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

/* ---- Cells ---- */

typedef struct {
    reader *in;
    cell_grid *grid; /* NULL while only the table's end is sought */
    buffer cell;
    size_t row, column, span;
    size_t depth; /* of braces, within which nothing ends a cell */
    bool is_matrix, has_corner, has_decimal_comma;
} table_reading;

static text_span text_of(const buffer *text) {
    return text->size > 0 ? span_trim((text_span){text->bytes, text->size}) : span_of("");
}

static bool has_symbol(text_span text) {
    for (size_t i = 0; i < text.size; i++) {
        if (isalpha((unsigned char)text.bytes[i]) && (i == 0 || !is_digit(text.bytes[i - 1]))) {
            return true;
        }
    }
    return false;
}

/* A matrix has labels only around an empty corner. Elsewhere a letter is a variable. */
static bool end_cell(table_reading *table, bool ends_row) {
    text_span text = text_of(&table->cell);
    if (table->cell.failed) {
        return reader_out_of_memory(table->in);
    }
    table->has_corner |= text.size > 0 && table->row == 0 && table->column == 0;
    if (table->is_matrix && table->has_corner && has_symbol(text)) {
        numbers_refuse(table->in, text, NUMBER_MALFORMED);
        return reader_locate(table->in, table->in->at - 1, 0);
    }
    bool put =
        !table->grid || text.size == 0 ||
        (grid_move(table->grid, table->row, table->column) && grid_put_text(table->grid, text));
    table->row += ends_row;
    table->column = ends_row ? 0 : table->column + table->span;
    table->span = 1;
    table->cell.size = 0;
    return put;
}

static bool accept_row_end(reader *in) {
    if (!tex_accept(in, "\\") && !tex_accept(in, "cr") && !tex_accept(in, "tabularnewline")) {
        return false;
    }
    reader_accept(in, '*');
    /* A length such as [2pt], and not a pair that starts the next row. */
    reader ahead = reader_ahead(in);
    tex_skip_arguments(&ahead, "[");
    in->at = ahead.at > in->at && isalpha((unsigned char)ahead.at[-2]) ? ahead.at : in->at;
    return true;
}

static bool put_token(table_reading *table) {
    const char *place = table->in->at;
    return tex_put_token(table->in, &table->cell) || token_refuse_abridged(table->in, place);
}

static bool read_command(table_reading *table) {
    reader *in = table->in;
    const char *place = in->at;
    if (table->depth == 0 && accept_row_end(in)) {
        return end_cell(table, true);
    }
    if (tex_accept(in, ">")) {
        return end_cell(table, false); /* as in sgamevar */
    }
    if (tex_accept(in, "multicolumn")) {
        bool is_count = word_to_count(tex_take_argument(in), &table->span);
        tex_skip_arguments(in, "{");
        return (is_count && table->span - 1 < MOST_SPANNED) ||
               reader_fail(in, place, PROBLEM_MALFORMED_BODY, "This needs a number of columns.");
    }
    if (reader_accept_text(in, "\\begin{block}")) {
        tex_skip_arguments(in, "{");
        return true;
    }
    if (tex_accept(in, "begin")) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "An environment within a table is not read. Send the payoffs in one.");
    }
    return reader_accept_text(in, "\\end{block}") || put_token(table);
}

static bool read_token(table_reading *table) {
    reader *in = table->in;
    char next = *in->at;
    if (next == '\\') {
        return read_command(table);
    }
    if (next == '&') {
        in->at++;
        return end_cell(table, false);
    }
    table->has_decimal_comma |= next == '{' && span_starts_with(reader_rest(in), "{,}");
    table->depth += (size_t)(next == '{') - (next == '}' && table->depth > 0);
    return put_token(table);
}

static bool accept_end(reader *in) {
    if (*in->at != '\\' || span_starts_with(reader_rest(in), "\\end{block}") ||
        !tex_accept(in, "end")) {
        return false;
    }
    tex_take_argument(in);
    return true;
}

/* A bare comma parts a pair, since one within a number is written {,}. */
static bool read_cells(reader *in, const latex_table *source, cell_grid *grid) {
    table_reading table = {in, grid, .cell.limits = in->settings->limits, .span = 1,
                           .is_matrix = strstr(source->kind->name, "matrix") != NULL};
    bool read = true;
    bool ended = false;
    in->at = source->start;
    while (read && reader_spend(in, 1) && in->at < in->end && !(ended = accept_end(in))) {
        read = read_token(&table);
    }
    read = read && end_cell(&table, true) &&
           ((table.depth == 0 && (ended || source->kind == &NO_ENVIRONMENT)) ||
            reader_fail(in, in->at, PROBLEM_MALFORMED_BODY,
                        "The LaTeX is cut short: a brace or the \\end of the table is missing."));
    if (grid) {
        grid->decimal = table.has_decimal_comma ? NULL : "point";
        grid->labels = table.is_matrix && table.has_corner ? "none" : NULL;
    }
    buffer_clear(&table.cell);
    return read;
}

static bool read_table(reader *in, void *tables, size_t index, game_builder *game) {
    const latex_table *source = (const latex_table *)tables + index;
    cell_grid grid = grid_begin(in);
    bool read = read_cells(in, source, &grid) &&
                grid_read_at(&grid, source->start, "the LaTeX table", game);
    grid_clear(&grid);
    return read;
}

/* ---- Around the tables ---- */

typedef struct {
    latex_table tables[MOST_TABLES];
    player_candidate candidates[MOST_TABLES];
    size_t count;
} latex_document;

/* Collects the text up to the next table, with a semicolon where a formula starts or ends. */
static bool read_between(reader *in, buffer *text, const environment **next) {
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

static bool ends_with(text_span text, const char *end) {
    size_t size = strlen(end);
    return text.size >= size && memcmp(text.bytes + text.size - size, end, size) == 0;
}

static bool operates_on_next(text_span text) {
    text = trim_any(text, "", " ([|&");
    return text.size > 0 && (strchr("0123456789+-*/}", text.bytes[text.size - 1]) ||
                             ends_with(text, "\\cdot") || ends_with(text, "\\times"));
}

static bool operates_on_last(text_span text) {
    text = trim_any(text, " )]|", "");
    return text.size > 0 && (strchr("^'+-*/", *text.bytes) || span_starts_with(text, "\\cdot") ||
                             span_starts_with(text, "\\times"));
}

/* Splits `A =` off the end of the text. */
static text_span take_name(reader *in, text_span *text) {
    text_span before = trim_any(*text, "", " ([|&");
    if (!ends_with(before, "=")) {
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
                          const environment *next) {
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
        found->tables[found->count++] = (latex_table){next, in->at};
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
        const environment *next = NULL;
        read = read_between(in, &text, &next) &&
               judge_between(in, found, text_of(&text), place, next) &&
               (!next || read_cells(in, &found->tables[found->count - 1], NULL));
        more = next != NULL;
    }
    buffer_clear(&text);
    return read;
}

bool latex_read(reader *in, game_builder *game) {
    if (!has_environment(reader_ahead(in))) {
        return read_table(in, &(latex_table){&NO_ENVIRONMENT, in->start}, 0, game);
    }
    latex_document found = {0};
    return find_tables(in, &found) &&
           players_read(
               in,
               &(player_source){"matrix", found.candidates, found.count, read_table, found.tables},
               game);
}
