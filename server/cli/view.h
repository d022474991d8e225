/* A reply on its way to the terminal, as blocks of aligned text. */
#ifndef SERVER_CLI_VIEW_H
#define SERVER_CLI_VIEW_H

#include "api/buffer.h"

#include <jansson.h>
#include <stdio.h>

enum {
    MOST_LINES = 40 /* of one table */
};

typedef struct {
    json_t *reply;
    buffer block; /* cells parted by tabs, and lines by line feeds */
    FILE *output;
    bool has_printed;
} view;

/* The member, in fractions if the object has it so. NULL if there is none. */
json_t *exact_member(json_t *object, const char *key);

/* These append to the block: a scalar or a list of them, and the name of an action. */
void view_value(view *page, json_t *value);
void view_action(view *page, size_t player, size_t index);

/* Says how many of a table's `lines` did not fit, if any. */
void view_overflow(view *page, size_t lines);

/* Prints the block, apart from the one before it. */
void view_end_block(view *page);

#endif
