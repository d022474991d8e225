/* A spreadsheet turns 1/3 or 6-4 into a date, and stores it as a count of days. Only the cell's
 * style tells that number from a payoff. */
#include "api/formats/xlsx/workbook.h"

#include <stdlib.h>

enum {
    MOST_FORMATS = 1 << 16 /* their numbers have 16 bits */
};

typedef struct {
    workbook *book;
    uint8_t is_date[MOST_FORMATS / 8]; /* a bit for each number format */
    buffer fonts;                      /* STYLE_BOLD or 0 for each */
    enum {
        IN_OTHER,
        IN_FORMATS,
        IN_FONTS,
        IN_CELL_STYLES
    } section;
} style_reading;

/* Letters in quotes, in brackets or after an escape are literal, but [h] counts hours. */
static bool is_date_code(const char *code) {
    for (const char *at = code; *at; at++) {
        if (*at == '"' || (*at == '[' && !strchr("hH", at[1]))) {
            at = strchr(at + 1, *at == '"' ? '"' : ']');
        } else if (strchr("\\_*", *at)) {
            at += at[1] != '\0';
        } else if (strchr("ymdhsYMDHS", *at)) {
            return true;
        }
        if (!at) {
            break;
        }
    }
    return false;
}

static void mark_format(style_reading *styles, size_t format, bool is_date) {
    uint8_t *bits = &styles->is_date[format / 8];
    *bits = (uint8_t)((*bits & ~(1U << format % 8)) | (unsigned)is_date << format % 8);
}

static size_t format_of(const char **attributes) {
    return strtoul(xml_attribute(attributes, "numFmtId"), NULL, 10) % MOST_FORMATS;
}

static bool add_cell_style(style_reading *styles, const char **attributes) {
    size_t format = format_of(attributes);
    size_t font = strtoul(xml_attribute(attributes, "fontId"), NULL, 10);
    char flags = (char)((styles->is_date[format / 8] >> format % 8 & 1 ? STYLE_DATE : 0) |
                        (font < styles->fonts.size ? styles->fonts.bytes[font] : 0));
    return buffer_append(&styles->book->styles, &flags, 1);
}

static bool start_element(void *context, const char *name, const char **attributes) {
    style_reading *styles = context;
    bool added = true;
    if (xml_is(name, "numFmts")) {
        styles->section = IN_FORMATS;
    } else if (xml_is(name, "fonts")) {
        styles->section = IN_FONTS;
    } else if (xml_is(name, "cellXfs")) {
        styles->section = IN_CELL_STYLES;
    } else if (styles->section == IN_FORMATS && xml_is(name, "numFmt")) {
        mark_format(styles, format_of(attributes),
                    is_date_code(xml_attribute(attributes, "formatCode")));
    } else if (styles->section == IN_FONTS && xml_is(name, "font")) {
        added = buffer_append(&styles->fonts, "", 1);
    } else if (styles->section == IN_FONTS && xml_is(name, "b") && styles->fonts.size > 0) {
        const char *value = xml_attribute(attributes, "val");
        styles->fonts.bytes[styles->fonts.size - 1] =
            *value == '0' || *value == 'f' ? 0 : STYLE_BOLD;
    } else if (styles->section == IN_CELL_STYLES && xml_is(name, "xf")) {
        added = add_cell_style(styles, attributes);
    }
    return added || reader_out_of_memory(styles->book->file.in);
}

static bool end_element(void *context, const char *name) {
    if (xml_is(name, "numFmts") || xml_is(name, "fonts") || xml_is(name, "cellXfs")) {
        ((style_reading *)context)->section = IN_OTHER;
    }
    return true;
}

bool workbook_read_styles(workbook *book) {
    static const xml_handlers HANDLERS = {.start = start_element, .end = end_element};
    /* ECMA-376, part 1, 18.8.30, with the East Asian and Thai ones. */
    static const size_t BUILT_IN_DATES[][2] = {{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}};
    style_reading styles = {.book = book, .fonts.limits = book->styles.limits};
    for (size_t i = 0; i < sizeof BUILT_IN_DATES / sizeof *BUILT_IN_DATES; i++) {
        for (size_t format = BUILT_IN_DATES[i][0]; format <= BUILT_IN_DATES[i][1]; format++) {
            mark_format(&styles, format, true);
        }
    }
    bool read = xml_parse(&book->file, book->styles_path, &HANDLERS, &styles);
    buffer_clear(&styles.fonts);
    return read;
}
