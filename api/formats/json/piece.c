#include "api/formats/json/piece.h"

#include "api/formats/base/builder.h"

#include <jansson.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

enum {
    PIECE_ITEMS = 128,
    PIECE_BYTES = 8192,
    INTEGER_DIGITS = 18,                   /* always fit jansson's 64-bit integers */
    ITEM_BYTES = 6 * LABEL_MOST_BYTES + 2, /* a label spelt wholly in \u escapes */
    /* An item costs at most 64 bytes of node and padding and 32 of array slots. Strings are copied
     * once, and the lexer's doubling buffer takes under four times the longest. */
    NODE_BYTES = 96 * PIECE_ITEMS + PIECE_BYTES + 4 * ITEM_BYTES + 1024
};

/* ---- jansson's memory ----
 * jansson loses data when an allocation fails, and spends much of its time in malloc. So while a
 * piece is decoded, its nodes come from a block on the stack that is enough for any piece. */

typedef struct {
    alignas(max_align_t) char bytes[NODE_BYTES];
    size_t used;
} node_block;

static _Thread_local node_block *current_nodes;

static void *allocate_node(size_t size) {
    node_block *nodes = current_nodes;
    if (!nodes || nodes->used + size > NODE_BYTES) {
        return malloc(size);
    }
    void *node = nodes->bytes + nodes->used;
    nodes->used += (size + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    return node;
}

static void free_node(void *node) {
    if (!current_nodes || (uintptr_t)node - (uintptr_t)current_nodes->bytes >= NODE_BYTES) {
        free(node);
    }
}

void json_piece_setup(void) {
    json_set_alloc_funcs(allocate_node, free_node);
    json_object_seed(0);
}

/* ---- Tokens ---- */

bool json_take_scalar(reader *in, text_span *text) {
    if (reader_peek(in) != '"') {
        *text = reader_seek(in, CHAR_WHITE | CHAR_COMMA | CHAR_BRACKET | CHAR_QUOTE);
        return text->size > 0;
    }
    const char *start = in->at;
    bool closed = reader_skip_string(in);
    *text = span_between(start, in->at);
    return closed;
}

bool json_unexpected(reader *in, const char *expected) {
    const char *place = in->at;
    if (place == in->end) {
        return reader_fail(in, place, PROBLEM_MALFORMED_BODY,
                           "The JSON is cut short, or a quote or bracket is never closed: %s "
                           "should come next.",
                           expected);
    }
    text_span found;
    if (!json_take_scalar(in, &found)) {
        found = (text_span){place, 1};
    }
    return reader_fail(in, place, PROBLEM_MALFORMED_BODY, "The JSON has %s where it needs %s.",
                       span_excerpt(found).text, expected);
}

bool json_expect_end(reader *in) {
    reader_skip(in, CHAR_WHITE);
    return in->at == in->end || json_unexpected(in, "nothing more");
}

/* ---- Pieces ---- */

/* Scalars in their order, copied without their white space. */
typedef struct {
    json_visitor visit;
    void *context;
    size_t visited, count, size;
    bool has_long_item; /* of more than INTEGER_DIGITS bytes */
    text_span items[PIECE_ITEMS];
    char text[PIECE_BYTES];
} piece;

static bool refuse_scalar(reader *in, text_span text, const char *reason) {
    bool is_string = *text.bytes == '"';
    double value = 0;
    number_status status = number_parse(text.bytes + is_string, text.size - is_string, &value);
    if (status != NUMBER_OK && status != NUMBER_MALFORMED) {
        numbers_refuse(in, text, status);
        return reader_locate(in, text.bytes, 0);
    }
    if (is_string) {
        return reader_fail(in, text.bytes, PROBLEM_MALFORMED_BODY, "The string %s %s.",
                           span_excerpt(text).text, reason);
    }
    return reader_fail(in, text.bytes, PROBLEM_MALFORMED_BODY,
                       "%s is not JSON. Write a finite number such as -0.25, or a string in "
                       "double quotes such as \"1/3\".",
                       span_excerpt(text).text);
}

static bool visit_item(reader *in, piece *scalars, text_span text, const json_t *value) {
    json_item item = {.index = scalars->visited, .text = text, .is_number = json_is_number(value)};
    if (item.is_number) {
        item.number = json_number_value(value);
    } else {
        item.string = (text_span){json_string_value(value), json_string_length(value)};
    }
    bool visited = scalars->visit(in, &item, scalars->context);
    scalars->visited += visited;
    return visited;
}

static bool visit_alone(reader *in, piece *scalars, text_span text) {
    if (text.size > ITEM_BYTES) {
        return refuse_scalar(in, text, "is too long for a number or a label");
    }
    node_block nodes;
    nodes.used = 0;
    current_nodes = &nodes;
    /* jansson takes a NUL for the end of the text. */
    json_t *value =
        memchr(text.bytes, '\0', text.size)
            ? NULL
            : json_loadb(text.bytes, text.size, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    bool visited = value ? visit_item(in, scalars, text, value)
                         : refuse_scalar(in, text, "has a bad escape or a control character");
    json_decref(value);
    current_nodes = NULL;
    return visited;
}

/* `decoded` stays false if jansson refuses the piece. */
static bool visit_together(reader *in, piece *scalars, bool *decoded) {
    node_block nodes;
    nodes.used = 0;
    current_nodes = &nodes;
    scalars->text[0] = '[';
    scalars->text[scalars->size] = ']';
    /* Integers decode faster as such, but jansson refuses one that overflows. */
    size_t flags = scalars->has_long_item ? JSON_DECODE_INT_AS_REAL : 0;
    json_t *array = memchr(scalars->text, '\0', scalars->size)
                        ? NULL
                        : json_loadb(scalars->text, scalars->size + 1, flags, NULL);
    *decoded = array != NULL;
    bool visited = true;
    for (size_t i = 0; array && visited && i < scalars->count; i++) {
        visited = visit_item(in, scalars, scalars->items[i], json_array_get(array, i));
    }
    json_decref(array);
    current_nodes = NULL;
    return visited;
}

static bool flush(reader *in, piece *scalars) {
    bool decoded = false;
    bool visited = scalars->count == 0 || visit_together(in, scalars, &decoded);
    /* One at a time, to find the item at fault. */
    for (size_t i = 0; visited && !decoded && i < scalars->count; i++) {
        visited = visit_alone(in, scalars, scalars->items[i]);
    }
    scalars->count = scalars->size = 0;
    scalars->has_long_item = false;
    return visited;
}

static bool add_item(reader *in, piece *scalars, text_span text) {
    bool fits = scalars->count < PIECE_ITEMS && scalars->size + text.size + 2 <= PIECE_BYTES;
    if ((!fits || text.size > ITEM_BYTES) && !flush(in, scalars)) {
        return false;
    }
    if (text.size > ITEM_BYTES) {
        return visit_alone(in, scalars, text);
    }
    scalars->items[scalars->count++] = text;
    scalars->has_long_item |= text.size > INTEGER_DIGITS;
    scalars->text[scalars->size++] = ',';
    memcpy(scalars->text + scalars->size, text.bytes, text.size);
    scalars->size += text.size;
    return true;
}

static bool refuse_item(reader *in) {
    if (reader_peek(in) == '[' || reader_peek(in) == '{') {
        return reader_fail(in, in->at, PROBLEM_INVALID_GAME,
                           "This entry is an array or an object, and must be a single value.");
    }
    return json_unexpected(in, "a value");
}

static bool decode_items(reader *in, piece *scalars) {
    if (json_accept(in, ']')) {
        return true;
    }
    do {
        reader_skip(in, CHAR_WHITE);
        text_span text;
        if (!json_take_scalar(in, &text)) {
            return flush(in, scalars) && refuse_item(in);
        }
        if (!add_item(in, scalars, text)) {
            return false;
        }
    } while (json_accept(in, ','));
    return flush(in, scalars) && (json_accept(in, ']') || json_unexpected(in, "`,` or `]`"));
}

/* Leaves the text and the items unset, since clearing them would cost more than a short row. */
static void begin_piece(piece *scalars, json_visitor visit, void *context) {
    scalars->visit = visit;
    scalars->context = context;
    scalars->visited = scalars->count = scalars->size = 0;
    scalars->has_long_item = false;
}

bool json_decode_scalar(reader *in, text_span text, json_visitor visit, void *context) {
    piece scalars;
    begin_piece(&scalars, visit, context);
    return visit_alone(in, &scalars, text);
}

bool json_decode_array(reader *in, json_visitor visit, void *context, size_t *count) {
    piece scalars;
    begin_piece(&scalars, visit, context);
    bool decoded = decode_items(in, &scalars);
    *count = scalars.visited;
    return decoded;
}

bool json_decode_run(reader *in, size_t count, json_punctuation pass, json_visitor visit,
                     void *context) {
    piece scalars;
    begin_piece(&scalars, visit, context);
    for (size_t i = 0; i < count; i++) {
        text_span text;
        if (!pass(in, i, context)) {
            return false;
        }
        if (char_is(reader_peek(in), CHAR_WHITE)) {
            reader_skip(in, CHAR_WHITE);
        }
        if (!json_take_scalar(in, &text) || !add_item(in, &scalars, text)) {
            return false;
        }
    }
    return flush(in, &scalars) && pass(in, count, context);
}
