/* Decoding with jansson, in pieces of bounded size, so that memory never follows the text. */
#ifndef API_FORMATS_JSON_PIECE_H
#define API_FORMATS_JSON_PIECE_H

#include "api/formats/base/reader.h"

/* A decoded scalar. True, false and null are neither numbers nor strings. */
typedef struct {
    size_t index;   /* in its array */
    text_span text; /* as written */
    bool is_number;
    double number;
    text_span string; /* NULL unless it is one; lives only during the visit */
} json_item;

typedef bool (*json_visitor)(reader *in, const json_item *item, void *context);

/* Installs jansson's allocator. Call once before any thread starts. */
void json_piece_setup(void);

/* Moves past white space, and past `expected` if it comes next. */
static inline bool json_accept(reader *in, char expected) {
    if (char_is(reader_peek(in), CHAR_WHITE)) {
        reader_skip(in, CHAR_WHITE);
    }
    return reader_accept(in, expected);
}

/* Describes what stands at the cursor in place of `expected`, and returns false. */
bool json_unexpected(reader *in, const char *expected);

/* Whether only white space is left. If not, it describes what is. */
bool json_expect_end(reader *in);

/* Moves past a string or a bare word, if there is one, without checking it. */
bool json_take_scalar(reader *in, text_span *text);

bool json_decode_scalar(reader *in, text_span text, json_visitor visit, void *context);

/* Visits the scalars of an array whose `[` the cursor has passed. `count` becomes their number,
 * or after a failure the index at fault. */
bool json_decode_array(reader *in, json_visitor visit, void *context, size_t *count);

/* Moves past what stands before the scalar `index` of a run, or after its last. */
typedef bool (*json_punctuation)(reader *in, size_t index, void *context);

/* Visits `count` scalars, which may lie in several arrays. Not every failure is described. */
bool json_decode_run(reader *in, size_t count, json_punctuation pass, json_visitor visit,
                     void *context);

#endif
