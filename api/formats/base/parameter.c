#include "api/formats/base/parameter.h"

static const char *find_any(const char *at, const char *end, const char *stops) {
    while (at < end && !strchr(stops, *at)) {
        at++;
    }
    return at;
}

/* Clients differ on whether a backslash escapes, so a quote closes only where the value ends. */
static const char *find_closing_quote(const char *at, const char *end) {
    at = find_any(at, end, "\"");
    while (end - at > 1 && at[-1] == '\\' && at[1] != ';') {
        at = find_any(at + 1, end, "\"");
    }
    return at;
}

text_span header_parameter(text_span header, const char *name) {
    const char *end = header.bytes + header.size;
    const char *at = header.bytes;
    while ((at = find_any(at, end, ";")) < end) {
        const char *equals = find_any(at + 1, end, "=;");
        text_span key = span_trim(span_between(at + 1, equals));
        const char *value = equals + (equals < end && *equals == '=');
        while (value < end && char_is(*value, CHAR_WHITE)) {
            value++;
        }
        bool quoted = value < end && *value == '"';
        at = quoted ? find_closing_quote(value + 1, end) : find_any(value, end, ";");
        if (span_is(key, name)) {
            return span_trim(span_between(value + quoted, at));
        }
    }
    return span_of("");
}

text_span content_type_parameter(const input_settings *settings, const char *name) {
    return header_parameter(span_of(settings->content_type ? settings->content_type : ""), name);
}
