/* Bodies that are packed with gzip or zip. Free the bytes of each. */
#ifndef TESTS_SUPPORT_ARCHIVES_H
#define TESTS_SUPPORT_ARCHIVES_H

#include "tests/support/spellings.h"

typedef struct {
    const char *name, *bytes;
    size_t size;
} zip_member;

spelt_game pack_gzip(const char *bytes, size_t size);

spelt_game pack_zip(const zip_member *members, size_t count);

/* The XML is what goes inside sheetData. A name that starts with a dot is of a hidden sheet. */
typedef struct {
    const char *name, *rows;
} test_sheet;

/* A workbook of up to four sheets, listed up to a NULL name. Its shared strings are L, R, U and D.
 * Style 1 is a date, 2 is bold, 3 a time in a custom format, and 4 a number with a unit. */
spelt_game pack_xlsx(const test_sheet *sheets);

#endif
