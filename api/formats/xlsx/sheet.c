#include "api/formats/xlsx/sheet.h"

#include "api/formats/base/words.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

enum {
    MOST_ROWS = 1 << 20, /* as in Excel */
    MOST_COLUMNS = 1 << 14,
    SECONDS_PER_DAY = 86400,
    UNIX_EPOCH_DAY = 25569, /* in a workbook that counts from 1900 */
    UNIX_EPOCH_DAY_1904 = 24107,
    LAST_DAY = 2958465 /* of the year 9999 */
};

typedef enum {
    VALUE_NUMBER,
    VALUE_SHARED,
    VALUE_BOOLEAN,
    VALUE_TEXT /* or an error such as #DIV/0! */
} value_type;

typedef struct {
    workbook *book;
    worksheet *sheet;
    cell_address at, first, last; /* the cell being read; the first and last that were filled */
    value_type type;
    unsigned style;
    bool in_cell, is_formula;
    buffer value;
    rich_text string;
} sheet_reading;

static bool refuse_sheet(const sheet_reading *reading, const char *fault) {
    return problem_set(reading->book->file.in->error, PROBLEM_MALFORMED_BODY,
                       "The sheet %s is damaged: %s. Save it again from a spreadsheet, or as CSV.",
                       span_excerpt(span_of(reading->sheet->entry->name)).text, fault);
}

/* ---- Starting a cell ---- */

/* A cell with no reference such as B3 follows the one before it. */
static void find_address(const char *reference, cell_address *at) {
    at->column = *reference ? 0 : at->column + 1;
    for (; isalpha((unsigned char)*reference) && at->column <= MOST_COLUMNS; reference++) {
        at->column = 26 * at->column + (size_t)(toupper((unsigned char)*reference) - 'A') + 1;
    }
    at->row = *reference ? strtoul(reference, NULL, 10) : at->row;
}

static value_type type_named(const char *type) {
    if (!*type || xml_is(type, "n")) {
        return VALUE_NUMBER;
    }
    if (xml_is(type, "s")) {
        return VALUE_SHARED;
    }
    return xml_is(type, "b") ? VALUE_BOOLEAN : VALUE_TEXT;
}

static bool start_element(void *context, const char *name, const char **attributes) {
    sheet_reading *reading = context;
    if (xml_is(name, "c")) {
        const buffer *styles = &reading->book->styles;
        size_t style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
        find_address(xml_attribute(attributes, "r"), &reading->at);
        reading->style = style < styles->size ? (unsigned char)styles->bytes[style] : 0;
        reading->type = type_named(xml_attribute(attributes, "t"));
        reading->value.size = 0;
        reading->is_formula = false;
        reading->in_cell = true;
    } else if (reading->in_cell) {
        reading->is_formula |= xml_is(name, "f");
        rich_text_mark(&reading->string, name, true);
    } else if (xml_is(name, "row")) {
        const char *row = xml_attribute(attributes, "r");
        reading->at = (cell_address){*row ? strtoul(row, NULL, 10) : reading->at.row + 1, 0};
    }
    return true;
}

static bool add_text(void *context, text_span text) {
    sheet_reading *reading = context;
    return rich_text_add(reading->book->file.in, &reading->string, text);
}

/* ---- Ending a cell ---- */

static bool put_date(sheet_reading *reading, text_span value) {
    double days = 0;
    char text[32] = "(a date)";
    if (number_parse(value.bytes, value.size, &days) == NUMBER_OK && fabs(days) <= LAST_DAY) {
        int epoch = reading->book->counts_from_1904 ? UNIX_EPOCH_DAY_1904 : UNIX_EPOCH_DAY;
        time_t seconds = (time_t)llround((days - epoch) * SECONDS_PER_DAY);
        struct tm date;
        gmtime_r(&seconds, &date);
        strftime(text, sizeof text, days == floor(days) ? "%F" : days < 1 ? "%T" : "%FT%T", &date);
    }
    reading->sheet->dates++;
    return grid_put_text(&reading->sheet->grid, span_of(text));
}

static bool looks_like_payoff(text_span text) {
    bool has_digit = false;
    for (size_t i = 0; i < text.size; i++) {
        if (isalpha((unsigned char)text.bytes[i])) {
            return false;
        }
        has_digit |= is_digit(text.bytes[i]);
    }
    return has_digit;
}

static void count_payoff(sheet_reading *reading) {
    worksheet *sheet = reading->sheet;
    bool is_marked = (reading->style & STYLE_BOLD) || reading->type != VALUE_NUMBER;
    const bool on_edge[] = {reading->at.row == reading->first.row,
                            reading->at.column <= reading->first.column};
    for (size_t i = 0; i < 2; i++) {
        sheet->has_marked[i] |= on_edge[i] && is_marked;
        sheet->has_plain[i] |= on_edge[i] && !is_marked;
    }
    sheet->has_plain_inside |= !is_marked;
    sheet->payoffs++;
}

static bool put_value(sheet_reading *reading, text_span value) {
    cell_grid *grid = &reading->sheet->grid;
    if (reading->type == VALUE_BOOLEAN) {
        return grid_put_text(grid, span_of(span_is(value, "0") ? "FALSE" : "TRUE"));
    }
    if (reading->type == VALUE_NUMBER && (reading->style & STYLE_DATE)) {
        return put_date(reading, value);
    }
    number written;
    bool is_number = reading->type == VALUE_NUMBER &&
                     number_scan(value.bytes, value.size, 0, &written) == NUMBER_OK;
    if (is_number || looks_like_payoff(value)) {
        count_payoff(reading);
    }
    return is_number ? grid_put_number(grid, value) : grid_put_text(grid, value);
}

static bool move_to_cell(sheet_reading *reading) {
    cell_address at = reading->at;
    cell_address last = reading->last;
    if (at.row - 1 >= MOST_ROWS || at.column - 1 >= MOST_COLUMNS || at.row < last.row ||
        (at.row == last.row && at.column <= last.column)) {
        return refuse_sheet(reading, "its cells are out of order or out of range");
    }
    reading->first = last.row == 0 ? at : reading->first;
    reading->last = at;
    reading->sheet->cells++;
    return grid_move(&reading->sheet->grid, at.row - 1, at.column - 1);
}

/* A formula whose result is an empty text has that type. */
static void count_formula(sheet_reading *reading, text_span value) {
    worksheet *sheet = reading->sheet;
    sheet->first_formula = sheet->first_formula.row ? sheet->first_formula : reading->at;
    sheet->has_formula_result |= value.size > 0 && !span_is(value, "0");
    if (value.size == 0 && reading->type == VALUE_NUMBER) {
        sheet->first_unstored = sheet->first_unstored.row ? sheet->first_unstored : reading->at;
        sheet->payoffs++;
    }
}

static bool end_cell(sheet_reading *reading) {
    text_span value = span_of("");
    size_t index = 0;
    if (reading->value.size > 0) {
        value = span_trim((text_span){reading->value.bytes, reading->value.size});
    }
    if (reading->is_formula) {
        count_formula(reading, value);
    }
    if (reading->type == VALUE_SHARED && value.size > 0 &&
        !(word_to_count(value, &index) && workbook_string(reading->book, index, &value))) {
        return refuse_sheet(reading, "a cell names a string that is not there");
    }
    return value.size == 0 || (move_to_cell(reading) && put_value(reading, value));
}

static bool end_element(void *context, const char *name) {
    sheet_reading *reading = context;
    rich_text_mark(&reading->string, name, false);
    if (!xml_is(name, "c")) {
        return true;
    }
    reading->in_cell = false;
    return end_cell(reading);
}

bool sheet_load(workbook *book, const sheet_entry *entry, worksheet *sheet) {
    static const xml_handlers HANDLERS = {start_element, end_element, add_text};
    *sheet = (worksheet){.entry = entry, .grid = grid_begin(book->file.in)};
    sheet_reading reading = {.book = book, .sheet = sheet, .value.limits = book->styles.limits};
    reading.string.text = &reading.value;
    bool loaded = !entry->path || xml_parse(&book->file, entry->path, &HANDLERS, &reading);
    buffer_clear(&reading.value);
    return loaded;
}
