#include "api/formats/xlsx/xml.h"

#include <expat.h>
#include <stdalign.h>
#include <stdlib.h>

enum {
    MOST_PARSER_BYTES = 1 << 22 /* expat holds one tag, and the names of those that are open */
};

typedef struct {
    reader *in;
    const char *path;
    const xml_handlers *handlers;
    void *context;
    XML_Parser parser;
    size_t held;
    bool failed;
} xml_reading;

/* ---- expat's memory ---- */

typedef struct {
    alignas(max_align_t) size_t size;
} block_header;

/* expat passes no context to its allocator. */
static _Thread_local xml_reading *current;

static void release(size_t size) {
    const saddle_limits *limits = &current->in->settings->limits;
    current->held -= size;
    if (limits->release) {
        limits->release(limits->context, size);
    }
}

static void *allocate(size_t size) {
    const saddle_limits *limits = &current->in->settings->limits;
    if (size > MOST_PARSER_BYTES - current->held) {
        return NULL;
    }
    if (limits->reserve && !limits->reserve(limits->context, size)) {
        reader_out_of_memory(current->in);
        return NULL;
    }
    current->held += size;
    block_header *block = malloc(sizeof *block + size);
    if (!block) {
        release(size);
        reader_out_of_memory(current->in);
        return NULL;
    }
    block->size = size;
    return block + 1;
}

static void deallocate(void *bytes) {
    if (bytes) {
        block_header *block = (block_header *)bytes - 1;
        release(block->size);
        free(block);
    }
}

static void *reallocate(void *bytes, size_t size) {
    void *moved = allocate(size);
    if (moved && bytes) {
        size_t kept = ((block_header *)bytes - 1)->size;
        memcpy(moved, bytes, kept < size ? kept : size);
        deallocate(bytes);
    }
    return moved;
}

/* ---- Parsing ---- */

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (xml_is(local_name(*attributes), name)) {
            return attributes[1];
        }
    }
    return "";
}

static void stop(xml_reading *xml) {
    xml->failed = true;
    XML_StopParser(xml->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
    xml_reading *xml = context;
    if (!xml->failed && !xml->handlers->start(xml->context, local_name(name), attributes)) {
        stop(xml);
    }
}

static void on_end(void *context, const char *name) {
    xml_reading *xml = context;
    if (!xml->failed && xml->handlers->end && !xml->handlers->end(xml->context, local_name(name))) {
        stop(xml);
    }
}

static void on_text(void *context, const char *text, int size) {
    xml_reading *xml = context;
    if (!xml->failed && xml->handlers->text &&
        !xml->handlers->text(xml->context, (text_span){text, (size_t)size})) {
        stop(xml);
    }
}

static bool refuse_xml(const xml_reading *xml, const char *fault) {
    return problem_set(xml->in->error, PROBLEM_MALFORMED_BODY,
                       "The workbook's file %s cannot be read: %s. Save it again from a "
                       "spreadsheet, or as CSV.",
                       span_excerpt(span_of(xml->path)).text, fault);
}

static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_subset) {
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    refuse_xml(context, "it has a DOCTYPE, which could declare entities");
    stop(context);
}

static bool feed(void *context, text_span piece) {
    xml_reading *xml = context;
    if (XML_Parse(xml->parser, piece.bytes, (int)piece.size, piece.size == 0) == XML_STATUS_OK) {
        return !xml->failed;
    }
    enum XML_Error cause = XML_GetErrorCode(xml->parser);
    return !xml->failed &&
           refuse_xml(xml, cause == XML_ERROR_NO_MEMORY ? "a tag is too long or nested too deeply"
                                                        : XML_ErrorString(cause));
}

bool xml_parse(archive *file, const char *path, const xml_handlers *handlers, void *context) {
    static const XML_Memory_Handling_Suite MEMORY = {allocate, reallocate, deallocate};
    xml_reading xml = {.in = file->in, .path = path, .handlers = handlers, .context = context};
    size_t member = archive_find(file, path);
    if (member == file->count) {
        return refuse_xml(&xml, "it is missing");
    }
    current = &xml;
    xml.parser = XML_ParserCreate_MM(NULL, &MEMORY, NULL);
    bool parsed = xml.parser != NULL;
    if (parsed) {
        XML_SetUserData(xml.parser, &xml);
        XML_SetElementHandler(xml.parser, on_start, on_end);
        XML_SetCharacterDataHandler(xml.parser, on_text);
        XML_SetStartDoctypeDeclHandler(xml.parser, on_doctype);
        parsed = archive_stream(file, member, feed, &xml);
        XML_ParserFree(xml.parser);
    }
    current = NULL;
    return parsed && file->in->halt == SADDLE_OK;
}
