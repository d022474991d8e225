/* The XML files of a workbook, parsed by expat as they inflate. A document type is refused, so no
 * entity is ever expanded or fetched. */
#ifndef API_FORMATS_XLSX_XML_H
#define API_FORMATS_XLSX_XML_H

#include "api/formats/archive/zip.h"

/* Names come without their prefix. A handler may be NULL, and returns false after an error. */
typedef struct {
    bool (*start)(void *context, const char *name, const char **attributes);
    bool (*end)(void *context, const char *name);
    bool (*text)(void *context, text_span text);
} xml_handlers;

bool xml_parse(archive *file, const char *path, const xml_handlers *handlers, void *context);

/* An attribute's value, or "". */
const char *xml_attribute(const char **attributes, const char *name);

static inline bool xml_is(const char *name, const char *expected) {
    return *name == *expected && strcmp(name, expected) == 0;
}

#endif
