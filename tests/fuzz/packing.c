#include "tests/fuzz/packing.h"

#include "tests/fuzz/invariants.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

/* False if the name is not allowed, or is taken. */
static bool add_member(zip_t *archive, const char *start, const char *end) {
    const char *content = memchr(start, '\n', (size_t)(end - start));
    if (!content) {
        return false;
    }
    char *name = strndup(start, (size_t)(content++ - start));
    zip_source_t *source = zip_source_buffer(archive, content, (zip_uint64_t)(end - content), 0);
    REQUIRE(name && source);
    zip_int64_t index = zip_file_add(archive, name, source, 0);
    free(name);
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    /* Deflating would take most of the fuzzer's time. */
    REQUIRE(zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) == 0);
    return true;
}

static char *read_back(zip_source_t *source, size_t *size) {
    zip_stat_t written;
    REQUIRE(zip_source_stat(source, &written) == 0 && zip_source_open(source) == 0);
    *size = written.size;
    char *bytes = malloc(*size + 1);
    REQUIRE(bytes && zip_source_read(source, bytes, *size) == (zip_int64_t)*size);
    zip_source_close(source);
    return bytes;
}

/* NULL if the body lists no member. */
static char *pack(const char *body, size_t *size) {
    zip_source_t *target = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(target, ZIP_TRUNCATE, NULL);
    REQUIRE(archive);
    zip_source_keep(target);
    bool has_member = false;
    for (const char *at = body, *end = body + *size; at < end;) {
        const char *next = memchr(at + 1, '\f', (size_t)(end - at - 1));
        has_member |= add_member(archive, at + 1, next ? next : end);
        at = next ? next : end;
    }
    REQUIRE(zip_close(archive) == 0);
    char *bytes = has_member ? read_back(target, size) : NULL;
    zip_source_free(target);
    return bytes;
}

char *packing_resolve(const char *body, size_t *size) {
    char *bytes = *size > 0 && body[0] == '\f' ? pack(body, size) : NULL;
    if (bytes) {
        return bytes;
    }
    bytes = malloc(*size + 1);
    REQUIRE(bytes);
    return memcpy(bytes, body, *size);
}
