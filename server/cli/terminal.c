#include "server/cli/terminal.h"

#include "api/text/utf8.h"
#include "server/text.h"

#include <stdarg.h>
#include <string.h>
#include <wchar.h>

enum {
    MOST_COLUMNS = 16,
    GUTTER = 2
};

/* C0 and C1, the line separators, and the marks that reverse the direction of what follows. */
static bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

void terminal_quote(buffer *text, const char *bytes, size_t size, size_t most) {
    const char *end = bytes + size;
    for (size_t count = 0; bytes < end && count < most; count++) {
        uint32_t code = 0;
        size_t length = utf8_decode(bytes, end, &code);
        if (length == 0) {
            text_append(text, "\\x%02x", (unsigned char)*bytes++);
        } else if (is_control(code)) {
            text_append(text, "\\u%04x", code);
        } else {
            buffer_append(text, bytes, length);
        }
        bytes += length;
    }
    if (bytes < end) {
        text_append(text, "…");
    }
}

/* The cell at `start`: its width on the screen, and where it ends. */
static int measure_cell(const char *start, const char *end, const char **stop) {
    int width = 0;
    for (*stop = start; *stop < end && **stop != '\t' && **stop != '\n';) {
        uint32_t code = 0;
        size_t length = utf8_decode(*stop, end, &code);
        int columns = wcwidth((wchar_t)code);
        width += columns < 0 ? 1 : columns;
        *stop += length > 0 ? length : 1;
    }
    return width;
}

/* Widens `widths` to fit the cells, and prints them if there is an `output`. */
static void pass_over_cells(const buffer *text, int widths[MOST_COLUMNS], FILE *output) {
    const char *end = text->bytes + text->size;
    size_t column = 0;
    for (const char *at = text->bytes, *stop = NULL; at < end; at = stop + 1) {
        int width = measure_cell(at, end, &stop);
        bool is_last = stop == end || *stop == '\n';
        widths[column] = !is_last && width > widths[column] ? width : widths[column];
        if (output) {
            fwrite(at, 1, (size_t)(stop - at), output);
            fprintf(output, "%*s", is_last ? 0 : widths[column] - width + GUTTER,
                    is_last ? "\n" : "");
        }
        column = is_last ? 0 : column + (column + 1 < MOST_COLUMNS);
    }
}

void terminal_print_columns(buffer *text, FILE *output) {
    int widths[MOST_COLUMNS] = {0};
    if (text->size > 0) {
        pass_over_cells(text, widths, NULL);
        pass_over_cells(text, widths, output);
    }
    text->size = 0;
}

bool terminal_complain(const char *format, ...) {
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    buffer text = {0};
    text_append(&text, "saddle: ");
    terminal_quote(&text, line, strlen(line), sizeof line);
    terminal_print_columns(&text, stderr);
    buffer_clear(&text);
    return false;
}
