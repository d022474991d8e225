/* One sheet's cells, with the values that were stored for its formulas. */
#ifndef API_FORMATS_XLSX_SHEET_H
#define API_FORMATS_XLSX_SHEET_H

#include "api/formats/grid.h"
#include "api/formats/xlsx/workbook.h"

typedef struct {
    size_t row, column; /* from 1; a row of 0 means no cell */
} cell_address;

typedef struct {
    const sheet_entry *entry;
    cell_grid grid;
    size_t cells, payoffs; /* that are not empty, and that look like payoffs */
    size_t dates;
    cell_address first_formula, first_unstored; /* the latter has no value */
    bool has_formula_result;                    /* other than 0 */
    /* Whether the first row, and the first column, have a number in bold or stored as text; and
     * whether they have a plain one. */
    bool has_marked[2], has_plain[2];
    bool has_plain_inside;
} worksheet;

/* Call grid_clear on its grid even if it fails. */
bool sheet_load(workbook *book, const sheet_entry *entry, worksheet *sheet);

#endif
