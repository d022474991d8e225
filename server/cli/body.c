#include "server/cli/body.h"

#include "server/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>

enum {
    READ_BYTES = 1 << 16
};

static bool refuse_file(const char *path, problem *error) {
    return problem_set(error, PROBLEM_MALFORMED_BODY, "%s cannot be read: %s.", path,
                       strerror(errno));
}

static bool read_stream(FILE *stream, const char *path, size_t most, buffer *bytes,
                        problem *error) {
    for (size_t got = READ_BYTES; got == READ_BYTES && bytes->size <= most;) {
        char *space = buffer_extend(bytes, READ_BYTES);
        if (!space) {
            return problem_unless_ok(error, SADDLE_NO_MEMORY);
        }
        got = fread(space, 1, READ_BYTES, stream);
        bytes->size -= READ_BYTES - got;
    }
    if (bytes->size > most) {
        problem_set(error, PROBLEM_TOO_LARGE, "The input has more than %zu bytes.", most);
        error->limit = (double)most;
        error->flag = "--max-body";
        return false;
    }
    return !ferror(stream) || refuse_file(path, error);
}

static bool read_file(const char *path, size_t most, buffer *bytes, problem *error) {
    if (strcmp(path, "-") == 0) {
        return read_stream(stdin, "Standard input", most, bytes, error);
    }
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        return refuse_file(path, error);
    }
    bool is_read = read_stream(stream, path, most, bytes, error);
    fclose(stream);
    return is_read;
}

static bool read_form(request_body *body, const char *const files[2], size_t most, problem *error) {
    /* No file holds 128 random bits by chance. */
    uint64_t bits[2];
    if (getentropy(bits, sizeof bits) != 0) {
        return refuse_file("The system's source of random bits", error);
    }
    snprintf(body->content_type, sizeof body->content_type,
             "multipart/form-data; boundary=%016" PRIx64 "%016" PRIx64, bits[0], bits[1]);
    const char *boundary = strchr(body->content_type, '=') + 1;
    for (size_t k = 0; k < 2; k++) {
        const char *name = k == 0 ? "A" : "B";
        text_append(&body->bytes,
                    "--%s\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n\r\n",
                    boundary, name, name);
        if (!read_file(files[k], most, &body->bytes, error)) {
            return false;
        }
        text_append(&body->bytes, "\r\n");
    }
    text_append(&body->bytes, "--%s--\r\n", boundary);
    return true;
}

bool body_load(request_body *body, const char *const files[2], api_request *request,
               problem *error) {
    if (!(files[1] ? read_form(body, files, request->max_body, error)
                   : read_file(files[0], request->max_body, &body->bytes, error))) {
        return false;
    }
    if (!buffer_append(&body->bytes, "", 1)) {
        return problem_unless_ok(error, SADDLE_NO_MEMORY);
    }
    request->body = body->bytes.bytes;
    request->body_size = body->bytes.size - 1;
    request->content_type = files[1] ? body->content_type : NULL;
    return true;
}
