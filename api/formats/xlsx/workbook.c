#include "api/formats/xlsx/workbook.h"

#include <stdio.h>

enum {
    LONGEST_NAME = 1000 /* of a sheet or a file */
};

static bool is_true(const char *value) {
    return xml_is(value, "1") || xml_is(value, "true");
}

static const char *keep(reader *in, const char *prefix, const char *text) {
    size_t size = strlen(prefix) + strnlen(text, LONGEST_NAME) + 1;
    char *copy = reader_take(in, size, 1);
    if (copy) {
        snprintf(copy, size, "%s%s", prefix, text);
    }
    return copy;
}

/* ---- The list of sheets ---- */

static bool start_in_list(void *context, const char *name, const char **attributes) {
    workbook *book = context;
    reader *in = book->file.in;
    book->counts_from_1904 |= is_true(xml_attribute(attributes, "date1904"));
    book->is_uncalculated |= is_true(xml_attribute(attributes, "fullCalcOnLoad"));
    if (!xml_is(name, "sheet")) {
        return true;
    }
    if (book->sheet_count == MOST_SHEETS) {
        return problem_set(in->error, PROBLEM_INVALID_GAME,
                           "The workbook has more than %d sheets. Copy the game to one of its own.",
                           MOST_SHEETS);
    }
    const char *state = xml_attribute(attributes, "state");
    book->sheets[book->sheet_count++] =
        (sheet_entry){.name = keep(in, "", xml_attribute(attributes, "name")),
                      .id = keep(in, "", xml_attribute(attributes, "id")),
                      .is_hidden = *state && !xml_is(state, "visible")};
    return in->halt == SADDLE_OK;
}

static const char **path_of(workbook *book, const char *type, const char *id) {
    if (xml_is(type, "/sharedStrings")) {
        return &book->strings_path;
    }
    if (xml_is(type, "/styles")) {
        return &book->styles_path;
    }
    for (size_t i = 0; xml_is(type, "/worksheet") && i < book->sheet_count; i++) {
        if (xml_is(book->sheets[i].id, id)) {
            return &book->sheets[i].path;
        }
    }
    return NULL;
}

static bool start_relationship(void *context, const char *name, const char **attributes) {
    workbook *book = context;
    reader *in = book->file.in;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    const char *target = xml_attribute(attributes, "Target");
    size_t work = book->sheet_count;
    const char **path = xml_is(name, "Relationship") && type
                            ? path_of(book, type, xml_attribute(attributes, "Id"))
                            : NULL;
    if (path && !*path) {
        *path = keep(in, *target == '/' ? "" : "xl/", target + (*target == '/'));
    }
    return reader_spend(in, work);
}

/* ---- Strings ---- */

void rich_text_mark(rich_text *string, const char *element, bool starts) {
    if (xml_is(element, "t") || xml_is(element, "v")) {
        string->in_run = starts;
    } else if (xml_is(element, "rPh")) {
        string->in_guide = starts;
    }
}

bool rich_text_add(reader *in, rich_text *string, text_span text) {
    return !string->in_run || string->in_guide ||
           buffer_append(string->text, text.bytes, text.size) || reader_out_of_memory(in);
}

typedef struct {
    workbook *book;
    rich_text string;
} string_reading;

static bool start_in_strings(void *context, const char *name, const char **attributes) {
    (void)attributes;
    rich_text_mark(&((string_reading *)context)->string, name, true);
    return true;
}

static bool end_in_strings(void *context, const char *name) {
    string_reading *reading = context;
    workbook *book = reading->book;
    rich_text_mark(&reading->string, name, false);
    return !xml_is(name, "si") ||
           buffer_append(&book->string_ends, &book->strings.size, sizeof(size_t)) ||
           reader_out_of_memory(book->file.in);
}

static bool text_in_strings(void *context, text_span text) {
    string_reading *reading = context;
    return rich_text_add(reading->book->file.in, &reading->string, text);
}

bool workbook_string(const workbook *book, size_t index, text_span *text) {
    const size_t *ends = (const size_t *)(const void *)book->string_ends.bytes;
    if (index >= book->string_ends.size / sizeof *ends) {
        return false;
    }
    size_t start = index > 0 ? ends[index - 1] : 0;
    *text = start == ends[index] ? span_of("")
                                 : (text_span){book->strings.bytes + start, ends[index] - start};
    return true;
}

/* ---- The workbook ---- */

/* Some writers list a file that they had no need to write. */
static bool has_file(const workbook *book, const char *path) {
    return path && archive_find(&book->file, path) < book->file.count;
}

bool workbook_open(reader *in, workbook *book) {
    static const xml_handlers LIST = {.start = start_in_list};
    static const xml_handlers RELATIONSHIPS = {.start = start_relationship};
    static const xml_handlers STRINGS = {start_in_strings, end_in_strings, text_in_strings};
    const buffer empty = {.limits = in->settings->limits};
    *book = (workbook){.strings = empty, .string_ends = empty, .styles = empty};
    string_reading strings = {book, {.text = &book->strings}};
    archive *file = &book->file;
    return archive_open(in, file) && xml_parse(file, "xl/workbook.xml", &LIST, book) &&
           xml_parse(file, "xl/_rels/workbook.xml.rels", &RELATIONSHIPS, book) &&
           (!has_file(book, book->strings_path) ||
            xml_parse(file, book->strings_path, &STRINGS, &strings)) &&
           (!has_file(book, book->styles_path) || workbook_read_styles(book));
}

void workbook_close(workbook *book) {
    archive_close(&book->file);
    buffer_clear(&book->strings);
    buffer_clear(&book->string_ends);
    buffer_clear(&book->styles);
}
