#include "api/formats/literal/script.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/literal/display.h"
#include "api/formats/literal/statement.h"

static literal_variable *find_variable(literal_script *script, text_span name) {
    reader_spend(script->parser.in, script->count);
    for (size_t i = 0; name.size > 0 && i < script->count; i++) {
        if (span_equals(script->variables[i].name, name)) {
            return &script->variables[i];
        }
    }
    return NULL;
}

static void note_text(reader *in, const char *start, const char *end) {
    text_span text = span_trim(span_between(start, end));
    if (text.size > 0) {
        reader_note(in, text.bytes, "passed_over", "%s was passed over.", span_excerpt(text).text);
    }
}

/* What a console prints of a matrix that is known runs up to the next prompt, or the next name. */
static void pass_echo(literal_parser *parser, text_span name) {
    reader *in = parser->in;
    reader_skip(in, CHAR_WHITE);
    const char *start = in->at;
    for (; in->at < in->end; reader_next_line(in), reader_skip(in, CHAR_WHITE)) {
        reader ahead = reader_ahead(in);
        statement_head head;
        if (token_accept_prompt(&ahead) ||
            (statement_take_head(&ahead, &head) && !head.is_heading &&
             !span_equals(head.name, name) && !span_is(head.name, "ans"))) {
            break;
        }
    }
    note_text(in, start, in->at);
}

/* ---- Statements that write out a matrix ---- */

static bool add_variable(literal_script *script, const statement_head *head, bool is_display) {
    reader *in = script->parser.in;
    text_span name =
        head->name.size > 0 && !span_is(head->name, "ans") ? head->name : script->shown;
    if (script->count == MOST_VARIABLES) {
        return reader_fail(in, in->at, PROBLEM_INVALID_GAME,
                           "There are more than %d matrices. Send only the game's.",
                           MOST_VARIABLES);
    }
    if (find_variable(script, name) && (!head->is_heading || name.size == 1)) {
        return reader_fail(in, name.bytes, PROBLEM_INVALID_GAME, "%s is given twice. Keep one.",
                           span_excerpt(name).text);
    }
    script->shown = span_of("");
    literal_variable *variable = &script->variables[script->count++];
    *variable = (literal_variable){.name = name, .is_display = is_display};
    return variable_measure(&script->parser, variable);
}

/* Whatever else follows on the line, such as .T or ', would change the matrix. */
static bool end_statement(literal_parser *parser) {
    reader *in = parser->in;
    token_skip_blanks(parser);
    return at_line_end(in) || reader_accept(in, ';') || reader_accept(in, ',') ||
           statement_starts(in) || token_unexpected(in, "the end of the statement");
}

static bool read_source(literal_script *script, const statement_head *head) {
    reader *in = script->parser.in;
    if (head->first_name.size > 0 && !head->is_heading) {
        if (!add_variable(script, &(statement_head){.name = head->first_name}, false)) {
            return false;
        }
        if (!reader_accept(in, ',')) {
            return token_unexpected(in, "a comma and the second matrix");
        }
        token_skip_white(&script->parser);
    }
    return add_variable(script, head, false) && end_statement(&script->parser);
}

/* ---- Other statements ---- */

typedef struct {
    text_span first_word, last_word;
    const literal_variable *mentioned;
    bool has_listed_number; /* in square brackets, or anything in two of them */
    bool has_passed_number; /* in round ones */
} statement_survey;

static void survey_word(literal_script *script, text_span word, statement_survey *seen) {
    const char *dot = memchr(word.bytes, '.', word.size);
    const literal_variable *variable = find_variable(script, word);
    if (!variable && dot) {
        variable = find_variable(script, span_between(word.bytes, dot));
    }
    seen->first_word = seen->first_word.size > 0 ? seen->first_word : word;
    seen->last_word = word;
    seen->mentioned = variable ? variable : seen->mentioned;
}

/* Moves to the end of the statement. A quote after a word is MATLAB's transpose. */
static statement_survey survey_statement(literal_script *script) {
    reader *in = script->parser.in;
    statement_survey seen = {.last_word = span_of("")};
    size_t round = 0;
    size_t square = 0;
    while (reader_spend(in, 1) && in->at < in->end) {
        char next = *in->at;
        text_span text = token_take_name(in);
        if (text.size > 0) {
            survey_word(script, text, &seen);
            reader_accept(in, '\'');
        } else if (round + square == 0 &&
                   (next == ';' || next == '#' || next == '%' || at_line_end(in))) {
            break;
        } else if (!token_take_string(in, &text) && in->at < in->end) {
            round += (size_t)(next == '(') - (next == ')' && round > 0);
            square +=
                (size_t)(next == '[' || next == '{') - ((next == ']' || next == '}') && square > 0);
            seen.has_listed_number |= square > 1 || (square > 0 && is_digit(next));
            seen.has_passed_number |= round > 0 && is_digit(next);
            in->at++;
        }
    }
    seen.has_listed_number |= round + square > 0; /* it may have swallowed a matrix */
    return seen;
}

/* Nashpy's Game(X, Y) says whose each matrix is. */
static bool take_game_call(literal_script *script) {
    reader ahead = reader_ahead(script->parser.in);
    literal_variable *players[2] = {0};
    size_t count = 0;
    if (!span_is(token_last_name(token_take_name(&ahead)), "Game") || !reader_accept(&ahead, '(')) {
        return false;
    }
    do {
        reader_skip(&ahead, CHAR_BLANK);
        players[count] = find_variable(script, token_take_name(&ahead));
    } while (players[count++] && count < 2 && reader_accept(&ahead, ','));
    if (!players[count - 1] || players[0] == players[1] || !reader_accept(&ahead, ')')) {
        return false;
    }
    for (size_t i = 0; i < script->count; i++) {
        script->variables[i].player = 0;
    }
    for (size_t i = 0; i < count; i++) {
        players[i]->player = i + 1;
    }
    script->parser.in->at = ahead.at;
    return true;
}

static bool is_harmless(literal_script *script, const statement_head *head,
                        const statement_survey *seen) {
    static const char *const SHOWING[] = {"print",    "println",  "pprint",  "disp",   "display",
                                          "show",     "cat",      "fprintf", "printf", "rownames",
                                          "colnames", "dimnames", NULL};
    if (head->name.size > 0 && !head->is_heading) {
        return !span_equals(head->name, span_of("A")) && !span_equals(head->name, span_of("B")) &&
               !find_variable(script, head->name) && !seen->mentioned && !seen->has_listed_number &&
               !seen->has_passed_number;
    }
    return span_is_any(seen->first_word, SHOWING) || (!seen->mentioned && !seen->has_listed_number);
}

static bool pass_statement(literal_script *script, const char *start, const statement_head *head,
                           bool is_prompted) {
    reader *in = script->parser.in;
    const char *rest = in->at;
    statement_survey seen = survey_statement(script);
    bool is_name =
        span_equals(seen.last_word, span_trim(span_between(rest, in->at))) && head->name.size == 0;
    text_span text = span_between(start, in->at);
    if (!is_name && !is_harmless(script, head, &seen)) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "%s could make or change a matrix, and nothing is evaluated. Write each "
                           "matrix out in numbers, and leave out the code that uses it.",
                           span_excerpt(text).text);
    }
    if (memmem(text.bytes, text.size, "cvxopt", strlen("cvxopt"))) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "CVXOPT takes a matrix's inner lists as columns, and here they would be "
                           "rows. Send only the matrix, by rows.");
    }
    note_text(in, start, in->at);
    reader_accept(in, ';');
    script->shown = is_prompted ? seen.last_word : span_of("");
    if (is_prompted && seen.mentioned) {
        pass_echo(&script->parser, seen.mentioned->name);
    }
    return true;
}

/* ---- Scanning ---- */

static bool refuse_stray(reader *in) {
    if (!in->settings->format) {
        reader_propose(in, reading_with(SET_FORMAT, "csv"), NULL, "It may be a table.");
    }
    return token_unexpected(in, "a matrix in brackets, or a name for one");
}

static bool read_statement(literal_script *script, bool is_prompted) {
    literal_parser *parser = &script->parser;
    reader *in = parser->in;
    const char *start = in->at;
    statement_head head = {.name = span_of("")};
    bool has_head = !display_has_header(in) && statement_take_head(in, &head);
    const char *after_head = in->at;
    bool is_below = has_head ? token_skip_white(parser) : !is_prompted;
    if (take_game_call(script)) {
        return true;
    }
    if (statement_opening_depth(in) > 0) {
        if (!read_source(script, &head)) {
            return false;
        }
        token_skip_blanks(parser);
        if (is_prompted && at_line_end(in)) {
            pass_echo(parser, head.name);
        }
        return true;
    }
    bool may_be_rows = has_head || parser->is_transcript || script->count == 0;
    if (((is_below || has_head) && display_has_header(in)) ||
        (is_below && may_be_rows && token_starts_number(in))) {
        return add_variable(script, &head, true);
    }
    in->at = after_head;
    token_skip_blanks(parser);
    reader ahead = reader_ahead(in);
    return has_head || token_take_name(&ahead).size > 0
               ? pass_statement(script, start, &head, is_prompted)
               : refuse_stray(in);
}

static bool read_saved(literal_script *script, const statement_head *head, bool is_matrix) {
    return is_matrix ? add_variable(script, head, true)
                     : reader_fail(script->parser.in, head->name.bytes, PROBLEM_INVALID_GAME,
                                   "%s was not saved as a plain matrix. Save only the payoffs, as "
                                   "double(full(A)).",
                                   span_excerpt(head->name).text);
}

bool script_scan(literal_script *script) {
    literal_parser *parser = &script->parser;
    reader *in = parser->in;
    script->shown = span_of("");
    bool read = true;
    for (reader_skip(in, CHAR_WHITE); read && in->at < in->end; reader_skip(in, CHAR_WHITE)) {
        statement_head head = {0};
        bool is_matrix = false;
        if (statement_take_saved_name(in, &head.name, &is_matrix)) {
            read = read_saved(script, &head, is_matrix);
            continue;
        }
        statement_skip_decoration(in);
        bool is_prompted = token_accept_prompt(in);
        parser->is_transcript |= is_prompted;
        token_skip_blanks(parser);
        read = at_line_end(in) || reader_accept(in, ';') || read_statement(script, is_prompted);
    }
    return read;
}
