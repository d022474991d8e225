/* Matrices as source code or print-out. Nothing is evaluated. */
#include "api/formats/base/notes.h"
#include "api/formats/format.h"
#include "api/formats/json/json.h"
#include "api/formats/literal/display.h"
#include "api/formats/literal/latex.h"
#include "api/formats/literal/script.h"
#include "api/formats/literal/statement.h"

enum {
    SNIFFED_BYTES = 1 << 15, /* in which the first matrix starts */
    SNIFFED_LINES = 200
};

/* ---- Recognising ---- */

/* Anything less regular under a title is left to the reader of tables. */
static bool has_plain_rows(const reader *in) {
    problem ignored;
    reader ahead = reader_ahead(in);
    ahead.error = &ignored;
    literal_shape shape = {0};
    bool is_cut = in->end - in->start == SNIFFED_BYTES;
    return token_starts_number(in) && (display_read(&(literal_parser){.in = &ahead}, &shape) ||
                                       (is_cut && ahead.at == ahead.end));
}

/* A title such as `scale = [0, 10]` has a closed list of one row, and no statement below it. */
static bool assigns_matrix(reader *in) {
    reader ahead = reader_ahead(in);
    reader_seek(&ahead, CHAR_BRACKET | CHAR_LINE_END);
    size_t depth = reader_peek(&ahead) == '[' ? statement_opening_depth(&ahead) : 0;
    bool is_direct = ahead.at == in->at;
    text_span line = reader_seek(&ahead, CHAR_LINE_END);
    reader_skip(&ahead, CHAR_WHITE);
    return depth > 1 || (depth == 1 && (memchr(line.bytes, ';', line.size) ||
                                        !memchr(line.bytes, ']', line.size) ||
                                        (is_direct && statement_starts(&ahead))));
}

/* A table's cells may be in brackets too, but only in single ones. */
static bool starts_matrix(reader in, bool is_first) {
    literal_parser parser = {.in = &in};
    statement_head head;
    if (display_has_header(&in)) {
        return true;
    }
    bool has_head = statement_take_head(&in, &head);
    bool is_assigned = has_head && !head.is_heading;
    bool is_below = token_skip_white(&parser);
    size_t depth = statement_opening_depth(&in);
    if (depth == 1 && !has_head) {
        return is_first && reader_peek(&in) == '[' && json_recognise(&in);
    }
    return depth > 1 || (is_assigned && assigns_matrix(&in)) || display_has_header(&in) ||
           (is_below && (is_assigned || span_is(head.name, "A")) && has_plain_rows(&in));
}

bool literal_recognise(reader *in) {
    if (latex_recognise(in)) {
        return true;
    }
    reader start = reader_ahead(in);
    start.end = in->end - in->start > SNIFFED_BYTES ? in->start + SNIFFED_BYTES : in->end;
    literal_parser parser = {.in = &start};
    bool is_first = true;
    for (int line = 0; line < SNIFFED_LINES && start.at < start.end;
         line++, reader_next_line(&start)) {
        text_span name;
        bool is_matrix = false;
        if (statement_take_saved_name(&start, &name, &is_matrix)) {
            return true;
        }
        statement_skip_decoration(&start);
        token_skip_blanks(&parser);
        bool is_prompted = token_accept_prompt(&start);
        token_skip_blanks(&parser);
        if (at_line_end(&start)) {
            continue;
        }
        if (starts_matrix(start, is_first || is_prompted)) {
            return true;
        }
        if (token_starts_number(&start)) {
            break;
        }
        /* As in `clear; A = [...]`. */
        reader rest = start;
        reader_seek(&rest, CHAR_SEMICOLON | CHAR_LINE_END);
        if (reader_accept(&rest, ';') && reader_skip(&rest, CHAR_BLANK).size > 0 &&
            statement_starts(&rest) && starts_matrix(rest, false)) {
            return true;
        }
        is_first = false;
    }
    return false;
}

/* ---- Reading ---- */

static bool store_variable(reader *in, void *variables, size_t index, game_builder *game) {
    return variable_store(in, (const literal_variable *)variables + index, game);
}

static bool is_vector(const literal_shape *shape) {
    return shape->rank < 2 ||
           (shape->rank == 2 && (shape->lengths[0] == 1 || shape->lengths[1] == 1));
}

bool literal_read(reader *in, game_builder *game) {
    if (latex_recognise(in)) {
        return latex_read(in, game);
    }
    literal_script script = {.parser.in = in};
    if (!script_scan(&script)) {
        return false;
    }
    if (script.parser.comment) {
        reader_note(in, script.parser.comment, "passed_over",
                    "The comments, of which this is the first, were passed over.");
    }
    player_candidate candidates[MOST_VARIABLES];
    for (size_t i = 0; i < script.count; i++) {
        const literal_variable *next = &script.variables[i];
        candidates[i] =
            (player_candidate){next->name, next->start, is_vector(&next->shape), next->player};
    }
    const player_source matrices = {"matrix", candidates, script.count, store_variable,
                                    script.variables};
    return players_read(in, &matrices, game);
}

/* ---- Texts that start as JSON does ---- */

static bool is_further(const problem *error, const problem *other) {
    return error->line != other->line ? error->line > other->line : error->column > other->column;
}

/* JSON that is well formed up to a fault in its game is left at that. */
static bool may_be_literal(reader *in) {
    in->at = in->start;
    if (in->halt != SADDLE_OK || in->error->code == PROBLEM_TOO_LARGE || frame_recognise(in)) {
        return false;
    }
    size_t depth = json_opening_depth(in);
    /* No game of three axes is JSON without a comma. */
    bool has_row = depth == 2 || (depth > 2 && memchr(in->at, ',', reader_rest(in).size));
    in->at = in->start;
    reader_skip(in, CHAR_WHITE);
    return (!has_row || in->error->code == PROBLEM_MALFORMED_BODY) &&
           statement_opening_depth(in) > 0;
}

bool literal_read_instead(reader *in, game_builder *game) {
    if (!may_be_literal(in)) {
        return false;
    }
    const problem as_json = *in->error;
    const input_remarks before = *in->remarks;
    *game = (game_builder){0};
    in->at = in->start;
    if (literal_read(in, game)) {
        return true;
    }
    /* The reading that came further knows more about the fault. */
    bool has_advice = in->remarks->proposal_count > before.proposal_count ||
                      strstr(in->error->detail, "abridged");
    if (in->error->code != PROBLEM_TOO_LARGE && !has_advice && !is_further(in->error, &as_json)) {
        *in->error = as_json;
    }
    return false;
}
