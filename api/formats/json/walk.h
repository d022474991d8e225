/* The items of arrays and objects one by one, undecoded. Several walks may share a reader. */
#ifndef API_FORMATS_JSON_WALK_H
#define API_FORMATS_JSON_WALK_H

#include "api/formats/base/reader.h"

/* A place among the items of an array, the members of an object, or the lines of a text. */
typedef struct {
    const char *at;
    char close; /* NUL for lines */
    bool started, failed;
    text_span key, value; /* of the item that was reached, undecoded */
} json_walk;

/* Starts before the first item of the array or object that the text starts with. */
json_walk walk_into(text_span container);

/* Moves to the next item. False at the end, or after an error, which sets `failed`. */
bool walk_on(reader *in, json_walk *walk);

/* The same in two steps, between which the reader's cursor is at the start of the value. */
bool walk_to_value(reader *in, json_walk *walk);
bool walk_past_value(reader *in, json_walk *walk);

#endif
