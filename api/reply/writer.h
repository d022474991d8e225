/* JSON written straight into a buffer. After a failure the writer ignores what follows, so callers
 * check once, with writer_finish. */
#ifndef API_REPLY_WRITER_H
#define API_REPLY_WRITER_H

#include "api/buffer.h"
#include "api/problem.h"

typedef struct {
    buffer *output;
    problem *error;
    bool failed;
    bool needs_comma;
    const char *last_key; /* names a figure that overflowed */
    size_t next_check;    /* the size at which to look at the limits again */
} writer;

/* Long output heeds the deadline and the cancel callback of `output`'s limits. */
writer writer_start(buffer *output, problem *error);

/* Ends the text with a line feed. False, with the error set, if any step failed. */
bool writer_finish(writer *json);

/* `key` is a member's name, which needs no escaping, or NULL at the top and inside an array. */
void write_object(writer *json, const char *key);
void write_object_end(writer *json);
void write_array(writer *json, const char *key);
void write_array_end(writer *json);

/* An element of an array that is JSON already. */
void write_encoded(writer *json, const char *bytes, size_t size);

void write_bool(writer *json, const char *key, bool value);
void write_string(writer *json, const char *key, const char *text);

/* Bytes that are not UTF-8 become U+FFFD. */
void write_text(writer *json, const char *key, const char *bytes, size_t size);

/* A value that is not finite fails the writer, with advice to rescale the game. */
void write_number(writer *json, const char *key, double value);
void write_numbers(writer *json, const char *key, const double *values, size_t count);
void write_matrix(writer *json, const char *key, const double *values, size_t rows, size_t columns);

void write_count(writer *json, const char *key, size_t value);
void write_indices(writer *json, const char *key, const size_t *values, size_t count);

/* As strings, such as "3/7" and "-2". */
void write_fraction(writer *json, const char *key, mpq_srcptr value);
void write_fractions(writer *json, const char *key, mpq_srcptr values, size_t count);

#endif
