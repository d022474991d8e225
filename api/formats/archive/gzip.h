/* Bodies and files that are compressed with gzip (RFC 1952). */
#ifndef API_FORMATS_ARCHIVE_GZIP_H
#define API_FORMATS_ARCHIVE_GZIP_H

#include "api/formats/base/reader.h"

/* Opens the reader on the request's body, with its Content-Encoding undone. */
bool gzip_open_body(reader *in);

/* If the reader's text is a gzip file, reopens the reader on what that holds. */
bool gzip_open_file(reader *in);

/* Refuses a body that grows to `size` bytes, if that is past the limit. */
bool inflated_admit(reader *in, size_t size);

#endif
