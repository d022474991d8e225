/* The parameters of a header such as `form-data; name="A"` or `text/csv; charset=utf-8`. */
#ifndef API_FORMATS_BASE_PARAMETER_H
#define API_FORMATS_BASE_PARAMETER_H

#include "api/formats/base/reader.h"

/* The value without its quotes, or an empty text. */
text_span header_parameter(text_span header, const char *name);

/* The same for the request's Content-Type. */
text_span content_type_parameter(const input_settings *settings, const char *name);

#endif
