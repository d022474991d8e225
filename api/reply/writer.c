#include "api/reply/writer.h"

#include "api/text/decimal.h"
#include "api/text/utf8.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* About a millisecond of writing. A shorter reply is sent even if the deadline has just passed. */
enum {
    BYTES_BETWEEN_CHECKS = 1 << 18
};

writer writer_start(buffer *output, problem *error) {
    return (writer){.output = output,
                    .error = error,
                    .last_key = "",
                    .next_check = output->size + BYTES_BETWEEN_CHECKS};
}

static void note_status(writer *json, saddle_status status) {
    json->failed = !problem_unless_ok(json->error, status);
}

/* Room for up to `size` bytes, or NULL after a failure. Follow it with `keep`. */
static char *room(writer *json, size_t size) {
    buffer *output = json->output;
    if (!json->failed && output->size >= json->next_check) {
        json->next_check = output->size + BYTES_BETWEEN_CHECKS;
        note_status(json, saddle_limits_check(&output->limits));
    }
    if (json->failed) {
        return NULL;
    }
    char *space = buffer_extend(output, size);
    if (!space) {
        note_status(json, SADDLE_NO_MEMORY);
    }
    return space;
}

static void keep(writer *json, const char *end) {
    json->output->size = (size_t)(end - json->output->bytes);
}

static void put(writer *json, const char *bytes, size_t size) {
    char *space = room(json, size);
    if (space) {
        memcpy(space, bytes, size);
    }
}

/* Writes what precedes a value, and returns room for `size` bytes of it, as `room` does. */
static char *begin_value(writer *json, const char *key, size_t size) {
    char *next = room(json, size + (key ? strlen(key) : 0) + strlen(",\"\":"));
    if (!next) {
        return NULL;
    }
    if (json->needs_comma) {
        *next++ = ',';
    }
    if (key) {
        *next++ = '"';
        next = stpcpy(next, key);
        *next++ = '"';
        *next++ = ':';
        json->last_key = key;
    }
    json->needs_comma = true;
    return next;
}

static void put_value(writer *json, const char *key, const char *bytes, size_t size) {
    char *next = begin_value(json, key, size);
    if (next) {
        keep(json, mempcpy(next, bytes, size));
    }
}

static void write_token(writer *json, const char *key, const char *token) {
    put_value(json, key, token, strlen(token));
}

void write_encoded(writer *json, const char *bytes, size_t size) {
    put_value(json, NULL, bytes, size);
}

bool writer_finish(writer *json) {
    put(json, "\n", 1);
    return !json->failed;
}

void write_object(writer *json, const char *key) {
    write_token(json, key, "{");
    json->needs_comma = false;
}

void write_object_end(writer *json) {
    put(json, "}", 1);
    json->needs_comma = true;
}

void write_array(writer *json, const char *key) {
    write_token(json, key, "[");
    json->needs_comma = false;
}

void write_array_end(writer *json) {
    put(json, "]", 1);
    json->needs_comma = true;
}

void write_bool(writer *json, const char *key, bool value) {
    write_token(json, key, value ? "true" : "false");
}

/* Writes one character, and returns the number of bytes that it used up. */
static size_t put_character(writer *json, const char *bytes, size_t size) {
    uint32_t code = 0;
    size_t length = utf8_decode(bytes, bytes + size, &code);
    char escape[sizeof "\\u0000"];
    if (length == 0) {
        put(json, "\\ufffd", strlen("\\ufffd"));
        return 1;
    }
    if (code == '"' || code == '\\') {
        put(json, "\\", 1);
    }
    /* JSON allows DEL and the C1 codes, but a terminal that shows the reply would obey them. */
    if (code < ' ' || (code >= 0x7F && code <= 0x9F)) {
        put(json, escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", code));
    } else {
        put(json, bytes, length);
    }
    return length;
}

void write_text(writer *json, const char *key, const char *bytes, size_t size) {
    write_token(json, key, "\"");
    for (size_t done = 0; done < size && !json->failed;) {
        done += put_character(json, bytes + done, size - done);
    }
    put(json, "\"", 1);
}

void write_string(writer *json, const char *key, const char *text) {
    write_text(json, key, text, strlen(text));
}

void write_number(writer *json, const char *key, double value) {
    char *next = begin_value(json, key, DECIMAL_SIZE);
    if (next && isfinite(value)) {
        keep(json, next + decimal_print(value, next));
    } else if (next) {
        json->failed = true;
        problem_set(json->error, PROBLEM_INVALID_GAME,
                    "The answer's `%s` is beyond the range of a double, about 1.8e308. Rescale the "
                    "game: dividing a player's payoffs by a positive constant changes no "
                    "equilibrium.",
                    json->last_key);
    }
}

void write_numbers(writer *json, const char *key, const double *values, size_t count) {
    write_array(json, key);
    for (size_t i = 0; i < count && !json->failed; i++) {
        write_number(json, NULL, values[i]);
    }
    write_array_end(json);
}

void write_matrix(writer *json, const char *key, const double *values, size_t rows,
                  size_t columns) {
    write_array(json, key);
    for (size_t i = 0; i < rows && !json->failed; i++) {
        write_numbers(json, NULL, values + i * columns, columns);
    }
    write_array_end(json);
}

/* Whatever is counted is held in memory, so it is far below 2^53. */
void write_count(writer *json, const char *key, size_t value) {
    write_number(json, key, (double)value);
}

void write_indices(writer *json, const char *key, const size_t *values, size_t count) {
    write_array(json, key);
    for (size_t i = 0; i < count && !json->failed; i++) {
        write_count(json, NULL, values[i]);
    }
    write_array_end(json);
}

void write_fraction(writer *json, const char *key, mpq_srcptr value) {
    size_t digits = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10);
    char *next = begin_value(json, key, digits + sizeof "\"-/\"");
    if (next) {
        *next++ = '"';
        next += strlen(mpq_get_str(next, 10, value));
        *next++ = '"';
        keep(json, next);
    }
}

void write_fractions(writer *json, const char *key, mpq_srcptr values, size_t count) {
    write_array(json, key);
    for (size_t i = 0; i < count && !json->failed; i++) {
        write_fraction(json, NULL, values + i);
    }
    write_array_end(json);
}
