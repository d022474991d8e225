/* Text in a charset that a header or a form declares. */
#ifndef API_FORMATS_BASE_CHARSET_H
#define API_FORMATS_BASE_CHARSET_H

#include "api/formats/base/reader.h"

/* As encoding_to_utf8, but a declared charset, which may be empty, yields only to a byte-order
 * mark. */
bool charset_to_utf8(reader *in, text_span charset);

#endif
