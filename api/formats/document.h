/* One file: the whole body, or a part of a form that holds payoffs. */
#ifndef API_FORMATS_DOCUMENT_H
#define API_FORMATS_DOCUMENT_H

#include "api/formats/format.h"
#include "api/formats/json/json.h"
#include "api/formats/numpy/npy.h"

/* Start from zero, with `bytes` set, any declared `charset`, and `part` in a form. */
typedef struct {
    text_span bytes, part, charset;
    text_span text;             /* the bytes as UTF-8, unless they are binary */
    const input_format *format; /* set by document_open for a binary file, or by document_read */
    bool is_object;
    json_game outline; /* if it is a JSON object */
    npy_array slice;   /* if it has data: the one game to read, of an array of many */
} document;

/* The file of an open input that holds the game, or its matrix A. */
document *input_game_file(input *in);

/* Inflates and converts the text, and collects the fields of a JSON object. */
bool document_open(reader *in, document *file, field_list *fields);

bool document_read(reader *in, document *file, game_builder *game);

#endif
