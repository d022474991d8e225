/* A workbook as a game: the sheet that is named, two named A and B, or the only one with a table.
 */
#include "api/formats/base/notes.h"
#include "api/formats/base/players.h"
#include "api/formats/base/readings.h"
#include "api/formats/format.h"
#include "api/formats/xlsx/sheet.h"

#include <stdio.h>

enum {
    TABLE_PAYOFFS = 4, /* fewer numbers on a sheet are more likely a version or a date */
    NAMES_BYTES = 200
};

typedef struct {
    char text[32];
} cell_name;

bool xlsx_recognise(reader *in) {
    return archive_mentions(in, "xl/workbook.xml");
}

static excerpt name_of(const sheet_entry *entry) {
    return span_excerpt(span_of(entry->name));
}

/* ---- One sheet ---- */

static cell_name name_cell(cell_address at) {
    char letters[16] = "";
    char *first = letters + sizeof letters - 1;
    for (size_t column = at.column; column > 0; column = (column - 1) / 26) {
        *--first = (char)('A' + (column - 1) % 26);
    }
    cell_name name;
    snprintf(name.text, sizeof name.text, "%s%u", first, (unsigned)at.row);
    return name;
}

/* Libraries that write a formula store nothing for it, or else 0. */
static bool check_formulas(const workbook *book, const worksheet *sheet) {
    reader *in = book->file.in;
    cell_address at = sheet->first_unstored;
    if (at.row == 0 && book->is_uncalculated && !sheet->has_formula_result) {
        at = sheet->first_formula;
    }
    if (at.row == 0) {
        return true;
    }
    problem_set(in->error, PROBLEM_INVALID_GAME,
                "This formula has no stored value, and none is worked out here. Open the workbook "
                "in a spreadsheet and save it, or write the values.");
    return problem_at_line(in->error, at.row, at.column);
}

static void propose_labels(reader *in, const worksheet *sheet) {
    bool columns = sheet->has_marked[0] && !sheet->has_plain[0];
    bool rows = sheet->has_marked[1] && !sheet->has_plain[1];
    if ((columns || rows) && sheet->has_plain_inside) {
        const char *labels = !rows ? "columns" : columns ? "both" : "rows";
        reader_propose(in, reading_with(SET_LABELS, labels), NULL,
                       "The numbers along the edge of sheet %s are bold or stored as text, as "
                       "labels are.",
                       name_of(sheet->entry).text);
    }
}

static bool name_place(reader *in, const worksheet *sheet) {
    cell_address at = {in->error->line, in->error->column};
    bool has_cell = at.row > 0 && at.column > 0;
    char where[sizeof(excerpt) + sizeof(cell_name) + 32];
    snprintf(where, sizeof where, "Sheet %s%s%s: ", name_of(sheet->entry).text,
             has_cell ? ", cell " : "", has_cell ? name_cell(at).text : "");
    return reader_explain(in, where,
                          sheet->dates > 0 ? " The sheet has dates, into which a spreadsheet turns "
                                             "1/3 or 6-4 unless the cell is text."
                                           : "");
}

static bool read_loaded(const workbook *book, worksheet *sheet, game_builder *game) {
    reader *in = book->file.in;
    propose_labels(in, sheet);
    return (check_formulas(book, sheet) && grid_read(&sheet->grid, game)) || name_place(in, sheet);
}

static bool read_sheet(workbook *book, const sheet_entry *entry, game_builder *game) {
    worksheet sheet;
    bool read = sheet_load(book, entry, &sheet) && read_loaded(book, &sheet, game);
    grid_clear(&sheet.grid);
    return read;
}

/* ---- Choosing ---- */

static const sheet_entry *find_sheet(const workbook *book, const char *name) {
    for (size_t i = 0; i < book->sheet_count; i++) {
        if (span_is(span_trim(span_of(book->sheets[i].name)), name) ||
            xml_is(book->sheets[i].name, name)) {
            return &book->sheets[i];
        }
    }
    return NULL;
}

static void note_others(const workbook *book, const sheet_entry *first, const sheet_entry *second) {
    for (const sheet_entry *entry = book->sheets; entry < book->sheets + book->sheet_count;
         entry++) {
        if (entry != first && entry != second) {
            reader_note(book->file.in, NULL, "passed_over", "The %ssheet %s was passed over.",
                        entry->is_hidden ? "hidden " : "", name_of(entry).text);
        }
    }
}

static bool refuse_choice(const workbook *book, problem_code code, const char *fault) {
    char names[NAMES_BYTES] = "";
    for (size_t i = 0, size = 0; i < book->sheet_count && size < sizeof names; i++) {
        size += (size_t)snprintf(names + size, sizeof names - size, "%s%s", i > 0 ? ", " : "",
                                 name_of(&book->sheets[i]).text);
    }
    return problem_set(book->file.in->error, code, "%s The workbook's sheets are %s.", fault,
                       names);
}

static bool read_named(workbook *book, const char *name, game_builder *game) {
    const sheet_entry *entry = find_sheet(book, name);
    if (entry) {
        return read_sheet(book, entry, game);
    }
    refuse_choice(book, PROBLEM_INVALID_OPTION, "`sheet` names none that is there.");
    return problem_at_field(book->file.in->error, "sheet");
}

static bool read_two(workbook *book, const sheet_entry *a, const sheet_entry *b,
                     game_builder *game) {
    game_builder second = {0};
    note_others(book, a, b);
    return read_sheet(book, a, game) && read_sheet(book, b, &second) &&
           players_join(book->file.in, game, &second, "sheet",
                        (text_span[]){span_of(a->name), span_of(b->name)});
}

/* 3 for a table, 2 for a few numbers, 1 for other cells and 0 for none. */
static int likeness(const worksheet *sheet) {
    return (sheet->payoffs >= TABLE_PAYOFFS) + (sheet->payoffs > 0) + (sheet->cells > 0);
}

/* Keeps the visible sheet that is most like a table, and counts those that are as like one. */
static bool find_table(workbook *book, worksheet *best, size_t *rivals) {
    for (size_t i = 0; i < book->sheet_count; i++) {
        worksheet next = {0};
        bool loaded = book->sheets[i].is_hidden || sheet_load(book, &book->sheets[i], &next);
        if (loaded && next.payoffs > 1 && book->sheet_count > 1) {
            reader_propose(book->file.in, reading_with(SET_SHEET, book->sheets[i].name), NULL,
                           "More than one sheet holds numbers.");
        }
        *rivals += likeness(&next) == likeness(best);
        if (likeness(&next) > likeness(best)) {
            worksheet beaten = *best;
            *best = next;
            next = beaten;
            *rivals = 0;
        }
        grid_clear(&next.grid);
        if (!loaded) {
            return false;
        }
    }
    return true;
}

static bool read_only_table(workbook *book, game_builder *game) {
    worksheet best = {0};
    size_t rivals = 0;
    bool read = find_table(book, &best, &rivals);
    if (read && best.entry && rivals == 0) {
        note_others(book, best.entry, NULL);
        read = read_loaded(book, &best, game);
    } else if (read) {
        read = refuse_choice(book, PROBLEM_INVALID_GAME,
                             best.payoffs == 0
                                 ? "No sheet holds a table of numbers."
                                 : "Several sheets hold a table. Name one with `sheet`, or call "
                                   "the two players' sheets A and B.");
    }
    grid_clear(&best.grid);
    return read;
}

static bool read_workbook(workbook *book, game_builder *game) {
    const char *name = book->file.in->settings->sheet;
    if (name) {
        return read_named(book, name, game);
    }
    const sheet_entry *a = find_sheet(book, "A");
    const sheet_entry *b = find_sheet(book, "B");
    return a && b ? read_two(book, a, b, game) : read_only_table(book, game);
}

bool xlsx_read(reader *in, game_builder *game) {
    workbook book;
    in->heeded |= INPUT_SHEET;
    bool read = workbook_open(in, &book) && read_workbook(&book, game);
    workbook_close(&book);
    return read;
}
