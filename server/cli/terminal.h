/* Text for a terminal: aligned columns, in which a user's words cannot act as control codes. */
#ifndef SERVER_CLI_TERMINAL_H
#define SERVER_CLI_TERMINAL_H

#include "api/buffer.h"

#include <stdio.h>

/* Appends foreign text, with control codes and broken UTF-8 made visible. Past `most` characters it
 * ends with an ellipsis. */
void terminal_quote(buffer *text, const char *bytes, size_t size, size_t most);

/* Prints lines whose cells are parted by tabs, with the columns aligned, and empties `text`. */
void terminal_print_columns(buffer *text, FILE *output);

/* Prints a line on standard error, quoted as above, and returns false. */
bool terminal_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
