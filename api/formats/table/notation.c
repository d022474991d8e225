#include "api/formats/table/notation.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/table/vocabulary.h"

#include <string.h>

table_notation notation_begin(reader *in, char separator, unsigned most) {
    const input_settings *settings = in->settings;
    most &= option_is(settings->decimal, "point") ? READ_POINT | READ_POINT_PAIR : READ_ANY;
    most &= option_is(settings->decimal, "comma") ? READ_COMMA | READ_COMMA_PAIR : READ_ANY;
    most &= option_is(settings->cells, "numbers") ? READ_NUMBERS : READ_ANY;
    if (option_is(settings->cells, "pairs") && (most & READ_PAIRS)) {
        most = (most & READ_PAIRS) | READ_SLASH;
    }
    return (table_notation){.in = in, .separator = separator, .allowed = most, .notations = most};
}

static excerpt shown(const witness *seen) {
    return span_excerpt(seen->cell.text);
}

/* ---- Each cell ---- */

static bool refuse_unlike(const table_notation *seen, const char *row, const table_cell *cell,
                          const witness *other, const char *remedy) {
    return table_fail(seen->in, row, cell->column,
                      "%s is not written like %s at line %zu, column %zu. %s",
                      span_excerpt(cell->text).text, shown(other).text,
                      reader_line_of(seen->in, other->row), other->cell.column + 1, remedy);
}

/* `0/0` and `3 / 2` are no fractions, but some write pairs so. */
static void doubt_slash(reader *in, const char *row, const table_cell *cell) {
    if (!in->settings->cells && memchr(cell->text.bytes, '/', cell->text.size)) {
        reader_propose(in, reading_with(SET_CELLS, "pairs"), row, "A slash could part a pair.");
    }
}

bool notation_refuse(const table_notation *seen, const char *row, const table_cell *cell) {
    reader *in = seen->in;
    doubt_slash(in, row, cell);
    excerpt text = span_excerpt(cell->text);
    cell_dress dress;
    unsigned notations = cell_notations(cell->text, seen->separator, READ_ANY, &dress);
    if (cell->text.size == 0) {
        return table_fail(in, row, cell->column, "The cell is empty, and needs a payoff.");
    }
    if (word_is_ellipsis(cell->text)) {
        return table_fail(in, row, cell->column,
                          "%s stands for payoffs that were left out. Send them all.", text.text);
    }
    if (notations == 0) {
        return table_fail(in, row, cell->column, "%s %s.", text.text,
                          number_complaint(NUMBER_MALFORMED));
    }
    if (!(notations & seen->allowed) || !seen->narrowed.row) {
        return table_fail(in, row, cell->column,
                          "%s does not fit the options `decimal`, `cells` and `layout` as they are "
                          "set.",
                          text.text);
    }
    return refuse_unlike(seen, row, cell, &seen->narrowed,
                         "Use one decimal mark throughout, and either single numbers or pairs.");
}

/* A comma in 1,000 or 3,05, or a space in 1 000, that was taken for a separator leaves a cell that
 * starts with 0. */
static bool is_tail_of_number(const table_notation *seen, const table_cell *cell) {
    const char *text = cell->text.bytes;
    size_t size = cell->text.size;
    if (*text != '0' || size < 2 || !is_digit(text[1]) || text[-1] != seen->separator ||
        seen->in->settings->cells) {
        return false;
    }
    return text[-1] == ',' ||
           (text[-1] == ' ' && is_digit(text[-2]) && size > 2 && is_digit(text[2]));
}

static bool refuse_tail(const table_notation *seen, const char *row, const table_cell *cell) {
    reader_propose(seen->in, reading_with(SET_CELLS, "numbers"), row, "Marks separate cells.");
    reader_propose(seen->in, reading_with(SET_SEPARATOR, "tab"), row, "Each line is one cell.");
    return table_fail(seen->in, row, cell->column,
                      "The %s before %s could separate cells, or be a part of a number, which then "
                      "needs quotes.",
                      seen->separator == ',' ? "comma" : "space", span_excerpt(cell->text).text);
}

static void keep_first(witness *first, bool applies, const char *row, const table_cell *cell) {
    if (applies && !first->row) {
        *first = (witness){row, *cell};
    }
}

static void add_marks(table_notation *seen, const char *row, const table_cell *cell) {
    text_span text = cell->text;
    text.size = text.size < NUMBER_MOST_BYTES ? text.size : NUMBER_MOST_BYTES;
    bool has_mark = memchr(text.bytes, '.', text.size) || memchr(text.bytes, ',', text.size);
    keep_first(&seen->marked, has_mark, row, cell);
    seen->has_plain |= !has_mark;
    seen->has_round_group |= has_mark && text.bytes[text.size - 1] == '0';
}

/* A currency sign is often written only once, but 55% and 40 may be on different scales. */
static bool add_unit(table_notation *seen, const char *row, const table_cell *cell,
                     cell_dress dress) {
    keep_first(&seen->with_unit, dress.unit != 0, row, cell);
    keep_first(&seen->bare, dress.marks & DRESS_BARE, row, cell);
    seen->unit = seen->unit ? seen->unit : dress.unit;
    if ((dress.unit && dress.unit != seen->unit) || (dress.marks & DRESS_TWO_UNITS)) {
        return refuse_unlike(seen, row, cell, &seen->with_unit, "Give all payoffs the same unit.");
    }
    return seen->unit != '%' || !seen->bare.row ||
           refuse_unlike(seen, row, cell, dress.unit ? &seen->bare : &seen->with_unit,
                         "Write % after every payoff, or after none.");
}

static bool add_dress(table_notation *seen, const char *row, const table_cell *cell,
                      cell_dress dress, unsigned notations) {
    bool is_bracketed = dress.marks & DRESS_BRACKETS;
    keep_first(&seen->bracketed, is_bracketed, row, cell);
    keep_first(&seen->emphasised, dress.marks & DRESS_EMPHASIS, row, cell);
    keep_first(&seen->score, dress.marks & DRESS_SCORE, row, cell);
    keep_first(&seen->grouped_pair, dress.marks & DRESS_GROUPED_PAIR, row, cell);
    if (notations & (notations - 1)) {
        add_marks(seen, row, cell);
    }
    seen->has_open |= !is_bracketed;
    seen->has_open_comma |= !is_bracketed && (notations & READ_NUMBERS) == READ_COMMA;
    if (is_bracketed && notations == READ_COMMA) {
        seen->brackets_hold_pair |=
            cell_notations(cell->text, seen->separator, READ_PAIRS, &(cell_dress){0}) != 0;
    }
    seen->brackets_hold_pair |= is_bracketed && (notations & READ_PAIRS);
    return add_unit(seen, row, cell, dress);
}

static bool is_zero(text_span text) {
    size_t i = 0;
    while (i < text.size && (text.bytes[i] < '1' || text.bytes[i] > '9')) {
        i++;
    }
    return i == text.size;
}

static bool add_any(table_notation *seen, const char *row, const table_cell *cell, bool is_first) {
    cell_dress dress = {0};
    unsigned before = seen->notations & READ_ANY;
    unsigned plain = cell_plain_notations(cell->text);
    unsigned notations = plain
                             ? plain & before
                             : cell_notations(cell->text, seen->separator, seen->notations, &dress);
    if (notations == 0) {
        return notation_refuse(seen, row, cell);
    }
    if (!is_first && is_tail_of_number(seen, cell)) {
        return refuse_tail(seen, row, cell);
    }
    if (notations != before) {
        seen->notations = notations | (seen->notations & READ_SLASH);
        seen->narrowed = (witness){row, *cell};
    }
    if (!plain) {
        return add_dress(seen, row, cell, dress, notations);
    }
    seen->has_open = true;
    seen->has_plain |= plain == READ_NUMBERS;
    return seen->bare.row || is_zero(cell->text) ||
           add_unit(seen, row, cell, (cell_dress){.marks = DRESS_BARE});
}

bool notation_add(table_notation *seen, const char *row, const table_cell *cell, bool is_first) {
    /* After its first few cells, a plain table has nothing more to show. */
    bool is_known = cell->form == FORM_INTEGER
                        ? seen->has_plain && seen->notations <= READ_NUMBERS &&
                              (*cell->text.bytes != '0' || cell->text.size == 1)
                        : cell->form == FORM_DECIMAL && seen->notations == READ_POINT &&
                              (*cell->text.bytes != '0' || cell->text.bytes[1] == '.');
    return (is_known && seen->bare.row && seen->has_open) || add_any(seen, row, cell, is_first);
}

/* ---- All cells ---- */

static void propose(const table_notation *seen, reading_option option, const char *value,
                    const witness *about, const char *doubt) {
    reader_propose(seen->in, reading_with(option, value), about->row, "%s %s", shown(about).text,
                   doubt);
}

static bool refuse(const table_notation *seen, const witness *about, const char *doubt) {
    return table_fail(seen->in, about->row, about->cell.column, "%s %s", shown(about).text, doubt);
}

static const char MARK_DOUBT[] = "could have a decimal mark, or one that separates thousands.";
static const char PAIR_DOUBT[] = "could be one number, or a pair of payoffs.";

/* Points group thousands in the places where semicolons separate cells. Elsewhere 1.234 is a
 * decimal, unless a sheet has pasted 1.500 next to 250, which no format of decimals does. */
static bool points_may_group(const table_notation *seen) {
    return seen->separator == ';' ||
           (seen->separator == '\t' && seen->has_plain && seen->has_round_group);
}

/* Brackets on only some cells are an accountant's minus. Dollars and pounds have a decimal point.
 */
static void apply_conventions(table_notation *seen) {
    unsigned notations = seen->notations;
    bool is_mixed = seen->bracketed.row && seen->has_open;
    bool has_point = seen->unit == '$' || seen->unit == U'£' || seen->unit == U'¥';
    bool groups_by_comma =
        seen->separator == '\t' && seen->marked.row && !strchr(shown(&seen->marked).text, '.');
    if ((notations & READ_POINT) && (is_mixed || has_point) &&
        (groups_by_comma || !points_may_group(seen))) {
        seen->notations = READ_POINT;
    } else if ((notations & READ_PAIRS) && (notations & READ_NUMBERS) && seen->bracketed.row &&
               !(is_mixed && (notations & READ_POINT))) {
        seen->notations &= ~(unsigned)READ_NUMBERS;
        if (is_mixed) {
            propose(seen, SET_CELLS, "numbers", &seen->bracketed,
                    "could be a pair of payoffs, or a negative number.");
        }
    }
    if ((seen->notations & READ_PAIRS) == READ_PAIRS && seen->grouped_pair.row) {
        text_span text = seen->grouped_pair.cell.text;
        bool has_comma = memchr(text.bytes, ';', text.size) && !has_point;
        seen->notations &= ~(unsigned)(has_comma ? READ_POINT_PAIR : READ_COMMA_PAIR);
        propose(seen, SET_DECIMAL, has_comma ? "point" : "comma", &seen->grouped_pair, MARK_DOUBT);
    }
}

static bool check_settled(const table_notation *seen, bool is_thin) {
    const input_settings *settings = seen->in->settings;
    unsigned notations = seen->notations;
    const witness *doubt = seen->marked.row ? &seen->marked : &seen->narrowed;
    bool may_be_pairs = (notations & READ_NUMBERS) && (notations & READ_PAIRS);
    if ((notations & READ_NUMBERS) == READ_NUMBERS && seen->marked.row &&
        (points_may_group(seen) || strchr(shown(doubt).text, ','))) {
        propose(seen, SET_DECIMAL, "point", doubt, MARK_DOUBT);
        propose(seen, SET_DECIMAL, "comma", doubt, MARK_DOUBT);
        propose(seen, SET_CELLS, "pairs", doubt, PAIR_DOUBT);
        return refuse(seen, doubt, MARK_DOUBT);
    }
    if (may_be_pairs && !settings->decimal) {
        propose(seen, SET_CELLS, "numbers", doubt, PAIR_DOUBT);
        propose(seen, SET_CELLS, "pairs", doubt, PAIR_DOUBT);
        return refuse(seen, doubt, PAIR_DOUBT);
    }
    /* Among whole numbers, (3,1) is more likely a stray pair than minus 3.1. */
    if (notations == READ_COMMA && seen->brackets_hold_pair && !seen->has_open_comma &&
        !settings->decimal && !settings->cells) {
        propose(seen, SET_DECIMAL, "comma", &seen->bracketed, PAIR_DOUBT);
        return refuse(seen, &seen->bracketed, "is not written like the single numbers around it.");
    }
    /* `3,-1;-2,1` is how MATLAB writes two rows, as well as being two pairs. */
    if (seen->separator == ';' && is_thin && !(notations & READ_NUMBERS) && !settings->cells &&
        !seen->bracketed.row && !seen->score.row && seen->narrowed.row) {
        propose(seen, SET_CELLS, "pairs", &seen->narrowed, PAIR_DOUBT);
        return refuse(seen, &seen->narrowed,
                      "could be a pair of payoffs, or a row, which needs a line of its own with no "
                      "semicolon.");
    }
    return true;
}

static void tell(const table_notation *seen, const witness *about, const char *code,
                 const char *meaning) {
    if (about->row) {
        reader_note(seen->in, about->row, code, "%s %s", shown(about).text, meaning);
    }
}

bool notation_choose(table_notation *seen, bool is_thin) {
    apply_conventions(seen);
    if (!check_settled(seen, is_thin)) {
        return false;
    }
    seen->notations = (seen->notations & -seen->notations) | (seen->allowed & READ_SLASH);
    if (seen->unit == '%') {
        tell(seen, &seen->with_unit, "percent", "and the like were divided by 100.");
    } else {
        tell(seen, &seen->with_unit, "currency",
             "and the like were read without their sign of currency.");
    }
    if (seen->notations & READ_NUMBERS) {
        tell(seen, &seen->bracketed, "accounting", "and the like were read as negative numbers.");
    } else {
        tell(seen, &seen->score, "pairs",
             "and the like were read as the payoffs of players 1 and 2.");
    }
    tell(seen, &seen->emphasised, "emphasis",
         "and the like were read without their marks of emphasis.");
    return true;
}

bool notation_store(const table_notation *chosen, const char *row, const table_cell *cell,
                    number_array *payoffs, size_t index, cell_value *value) {
    reader *in = chosen->in;
    number_status status = cell_scan(cell->text, chosen->separator, chosen->notations, value);
    size_t players = chosen->notations & READ_PAIRS ? 2 : 1;
    for (size_t player = 0; status == NUMBER_OK && player < players; player++) {
        status = numbers_set(in, &payoffs[player], index, &value->written[player]);
    }
    if (status != NUMBER_OK) {
        doubt_slash(in, row, cell);
    }
    return status == NUMBER_OK || numbers_refuse(in, cell->text, status) ||
           reader_locate(in, row, cell->column + 1);
}
