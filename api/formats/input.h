/* A request body as a game and named fields, whatever its format.
 *
 * Reading has two steps, because a field such as `exact` may follow the payoffs that it governs:
 * input_open finds the fields, and input_read decodes the game. */
#ifndef API_FORMATS_INPUT_H
#define API_FORMATS_INPUT_H

#include "api/buffer.h"
#include "api/formats/remarks.h"
#include "api/problem.h"

typedef struct {
    const char *bytes;
    size_t size;
} text_span;

/* How to read a body. The strings are options, or NULL; all but `sheet` are in lower case. */
typedef struct {
    const char *body; /* followed by a NUL */
    size_t body_size;
    const char *content_type, *content_encoding;
    const char *format;   /* a name from format.c */
    const char *decimal;  /* tables: point or comma */
    const char *cells;    /* tables: numbers or pairs */
    const char *labels;   /* tables: none, rows, columns or both */
    const char *layout;   /* tables: matrix or long */
    const char *diagonal; /* tables: a number, as it was written */
    const char *orient;   /* pandas' JSON: columns or index */
    const char *separator, *totals, *comments, *payoff_columns; /* tables: see docs/formats.md */
    const char *sheet;                                          /* workbooks */
    bool exact;
    size_t max_cells;
    size_t max_body; /* of an inflated body; 0 means no limit */
    saddle_limits limits;
    saddle_parallel parallel;
} input_settings;

/* A member of a JSON body, or a part of a form, that is not a part of the game. */
typedef struct {
    const char *name; /* as written, decoded */
    text_span value;  /* JSON text, not yet validated, or the part's content */
    bool is_json;
} input_field;

typedef struct {
    size_t count;           /* 0 where the body has no labels for this player */
    const text_span *names; /* valid UTF-8 */
} input_labels;

/* The options that apply to only some bodies. */
enum {
    INPUT_TABLE = 1 << 0, /* decimal, labels, layout and diagonal */
    INPUT_CELLS = 1 << 1,
    INPUT_SHEET = 1 << 2,
    INPUT_ORIENT = 1 << 3
};

/* Everything here lives until input_close, and may point into the body. */
typedef struct {
    const input_field *fields; /* in order of appearance, repeats included */
    size_t field_count;
    const char *format; /* the rest is set by input_read */
    unsigned options;   /* those of the INPUT_ options that apply */
    saddle_game game;   /* with exact payoffs if `exact` */
    input_labels row_labels, column_labels;
    input_remarks remarks;     /* set even where reading fails */
    struct input_state *state; /* private */
} input;

typedef struct {
    size_t count;
    const double *values;
    mpq_srcptr exact; /* NULL unless `exact` */
} input_vector;

/* Call once before any thread starts. */
void input_setup(void);

/* Uses the body, its headers, `format` and the limits. Call input_close even if it fails. */
bool input_open(input *in, const input_settings *settings, problem *error);

bool input_read(input *in, const input_settings *settings, problem *error);

/* Reads a field that lists numbers: a JSON array, or bare text such as 1/3,2/3. */
bool input_read_vector(input *in, const input_settings *settings, const input_field *field,
                       input_vector *vector, problem *error);

/* Finds the field `time_limit` in milliseconds, with no charge and no decoding of the game. False
 * unless it holds a number. Infinite where compression may hide it, so that no request is cut short
 * while it waits. */
bool input_peek_time_limit(const input_settings *settings, double *seconds);

void input_close(input *in);

#endif
