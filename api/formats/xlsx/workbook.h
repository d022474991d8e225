/* What the sheets of an .xlsx workbook (ECMA-376) share: their list, their strings and styles. */
#ifndef API_FORMATS_XLSX_WORKBOOK_H
#define API_FORMATS_XLSX_WORKBOOK_H

#include "api/formats/xlsx/xml.h"

enum {
    MOST_SHEETS = 256
};

enum {
    STYLE_DATE = 1 << 0, /* or a time */
    STYLE_BOLD = 1 << 1
};

typedef struct {
    const char *name, *id;
    const char *path; /* NULL for a chart, which has no cells */
    bool is_hidden;
} sheet_entry;

typedef struct {
    archive file;
    sheet_entry sheets[MOST_SHEETS];
    size_t sheet_count;
    const char *strings_path, *styles_path;
    buffer strings, string_ends; /* the text of all, and a size_t for each */
    buffer styles;               /* a byte of STYLE_ flags for each */
    bool counts_from_1904;
    bool is_uncalculated; /* its writer asks that formulas be worked out on loading */
} workbook;

/* Call workbook_close even if it fails. */
bool workbook_open(reader *in, workbook *book);

void workbook_close(workbook *book);

/* False if there is none with that index. */
bool workbook_string(const workbook *book, size_t index, text_span *text);

bool workbook_read_styles(workbook *book);

/* The text of a string's element: its runs, without the phonetic guides of East Asian text. */
typedef struct {
    buffer *text;
    bool in_run, in_guide;
} rich_text;

void rich_text_mark(rich_text *string, const char *element, bool starts);

bool rich_text_add(reader *in, rich_text *string, text_span text);

#endif
