#include "server/http/framing.h"

#include "server/http/response.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char BLANKS[] = " \t";

typedef struct {
    unsigned lengths, encodings, hosts;
    uint64_t length;
    const char *fault;
} framing;

static const char *read_length(framing *seen, const char *value) {
    size_t digits = strspn(value, "0123456789");
    uint64_t length = strtoull(value, NULL, 10);
    if (digits == 0 || value[digits + strspn(value + digits, BLANKS)] != '\0' ||
        (seen->lengths++ > 0 && length != seen->length)) {
        return "Content-Length must be one number. Send it once.";
    }
    seen->length = length;
    return NULL;
}

static enum MHD_Result read_header(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    framing *seen = context;
    if (strpbrk(name, BLANKS)) {
        seen->fault = "A header's name holds a space. Put the colon right after the name.";
    } else if (strcasecmp(name, MHD_HTTP_HEADER_CONTENT_LENGTH) == 0) {
        seen->fault = read_length(seen, value);
    } else if (strcasecmp(name, MHD_HTTP_HEADER_TRANSFER_ENCODING) == 0 &&
               (seen->encodings++ > 0 || strcasecmp(value, "chunked") != 0)) {
        seen->fault = "Transfer-Encoding may only be chunked, once. Name a compression in "
                      "Content-Encoding.";
    } else if (strcasecmp(name, MHD_HTTP_HEADER_HOST) == 0 && seen->hosts++ > 0) {
        seen->fault = "There are two Host headers. Send one.";
    }
    return seen->fault ? MHD_NO : MHD_YES;
}

bool framing_read(exchange *request) {
    framing seen = {0};
    MHD_get_connection_values(request->peer->http, MHD_HEADER_KIND, read_header, &seen);
    if (seen.fault) {
        problem error;
        problem_set(&error, PROBLEM_MALFORMED_BODY, "%s", seen.fault);
        respond_with_problem(request, &error);
        return false;
    }
    upload *incoming = &request->incoming;
    incoming->is_chunked = seen.encodings > 0;
    incoming->announced = incoming->is_chunked ? 0 : seen.length;
    incoming->ends_connection = incoming->is_chunked && (seen.lengths > 0 || request->is_http_1_0);
    return true;
}
