/* The members of a zip archive, through libzip, within the limits. */
#ifndef API_FORMATS_ARCHIVE_ZIP_H
#define API_FORMATS_ARCHIVE_ZIP_H

#include "api/formats/base/reader.h"

typedef struct {
    reader *in;
    struct zip *zip;
    size_t count;    /* of members */
    size_t reserved; /* for libzip */
    size_t inflated; /* so far, of all members */
} archive;

/* Whether the reader holds an archive whose directory seems to have this text in a name. */
bool archive_mentions(const reader *in, const char *text);

/* Opens the reader's text. Call archive_close even if it fails. */
bool archive_open(reader *in, archive *file);

void archive_close(archive *file);

text_span archive_name(const archive *file, size_t member);

/* The member of that name in any letter case, or `count`. */
size_t archive_find(const archive *file, const char *name);

typedef bool (*archive_sink)(void *context, text_span bytes);

/* Hands a member over in pieces as it inflates, and then an empty piece. */
bool archive_stream(archive *file, size_t member, archive_sink sink, void *context);

#endif
