/* Which marks may part a table's cells. */
#ifndef API_FORMATS_TABLE_SEPARATORS_H
#define API_FORMATS_TABLE_SEPARATORS_H

#include "api/formats/table/head.h"

enum {
    SEPARATOR_COUNT = 5
};

/* The head of the table under each separator that cuts rows of payoffs from it. */
typedef struct {
    size_t count;
    table_head heads[SEPARATOR_COUNT];
    const table_head *likeliest;
} separator_survey;

/* `known` is the separator, or NUL. */
void separators_survey(separator_survey *survey, reader *in, const char *start, char known);

/* The one that the option `separator` or a first line such as `sep=;` declares, or NUL. Leaves the
 * cursor after such a line, or else at the start. */
char separator_declared(reader *in);

/* Its value as an option. */
const char *separator_name(char separator);

#endif
