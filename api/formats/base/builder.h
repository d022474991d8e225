/* The one way in which readers build a game: its size, its payoffs and its labels. */
#ifndef API_FORMATS_BASE_BUILDER_H
#define API_FORMATS_BASE_BUILDER_H

#include "api/formats/base/reader.h"
#include "api/text/number.h"

enum {
    LABEL_MOST_BYTES = 1000
};

/* The rationals are read-only views of limbs in the reader's region, and need no clearing. */
typedef struct {
    double *values;
    mpq_ptr exact; /* NULL unless `exact` */
} number_array;

typedef struct {
    size_t count;
    text_span *names;
} label_list;

/* Start from zero. Index 0 is the row player's, and index 1 the column player's. */
typedef struct {
    size_t rows, columns;
    number_array payoffs[2]; /* by rows; the second has no values in a zero-sum game */
    label_list labels[2];
} game_builder;

bool numbers_allocate(reader *in, number_array *array, size_t count);

/* A refusal of memory halts the reader. */
number_status numbers_set(reader *in, number_array *array, size_t index, const number *written);

/* The same for a text that has not been scanned, and has a decimal point. */
number_status numbers_set_text(reader *in, number_array *array, size_t index, text_span text);

void numbers_copy(number_array *target, size_t index, const number_array *source, size_t from);

/* Describes why `text` was not taken, without a place, and returns false. */
bool numbers_refuse(reader *in, text_span text, number_status status);

/* Refuses a game of more cells than the limit. */
bool builder_admit(reader *in, size_t rows, size_t columns);

/* Admits the size, and allocates one matrix or two. */
bool builder_begin(reader *in, game_builder *game, size_t rows, size_t columns, size_t matrices);

bool labels_allocate(reader *in, label_list *labels, size_t count);

/* Copies a label. `escape` is dropped before a quote and before itself; NUL means none. An error
 * has no place. */
bool labels_set(reader *in, label_list *labels, size_t index, text_span text, char escape);

#endif
