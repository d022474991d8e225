#include "server/access/keys.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Keys are padded with zeros to one size, so that comparing reveals no length. */
enum {
    PADDED_SIZE = LONGEST_KEY + 1
};

/* False unless the text, less any spaces around it, is one word of visible ASCII that fits. */
static bool pad(const char *text, char padded[PADDED_SIZE]) {
    static const char spaces[] = " \t\r\n";
    text += strspn(text, spaces);
    size_t length = 0;
    while (isgraph((unsigned char)text[length])) {
        length++;
    }
    if (length > LONGEST_KEY || text[length + strspn(text + length, spaces)] != '\0') {
        return false;
    }
    memset(padded, 0, PADDED_SIZE);
    memcpy(padded, text, length);
    return true;
}

/* The number of the first bad line, or 0. */
static size_t read_keys(key_ring *ring, FILE *file) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    char *line = NULL;
    size_t capacity = 0;
    size_t bad_line = 0;
    ssize_t length = 0;
    for (size_t number = 1; bad_line == 0 && (length = getline(&line, &capacity, file)) >= 0;
         number++) {
        const char *text = line + strspn(line, number == 1 ? byte_order_mark : "");
        char padded[PADDED_SIZE];
        if (text[strspn(text, " \t")] == '#') {
            continue;
        }
        /* A NUL, as in UTF-16 or raw random bytes, would cut a key down to its first letters. */
        if (strlen(line) != (size_t)length || !pad(text, padded) ||
            (padded[0] && !buffer_append(&ring->padded_keys, padded, PADDED_SIZE))) {
            bad_line = number;
        }
    }
    free(line);
    return bad_line;
}

bool keys_load(key_ring *ring, const char *path, char fault[KEYS_FAULT_SIZE]) {
    FILE *file = fopen(path, "re");
    if (!file) {
        snprintf(fault, KEYS_FAULT_SIZE, "%s", strerror(errno));
        return false;
    }
    key_ring fresh = {0};
    size_t bad_line = read_keys(&fresh, file);
    fclose(file);
    if (bad_line > 0) {
        snprintf(fault, KEYS_FAULT_SIZE,
                 "line %zu: a key is up to %d ASCII characters with no space", bad_line,
                 LONGEST_KEY);
    } else if (fresh.padded_keys.size == 0) {
        snprintf(fault, KEYS_FAULT_SIZE, "it holds no key");
    } else {
        keys_clear(ring);
        *ring = fresh;
        return true;
    }
    keys_clear(&fresh);
    return false;
}

bool keys_accept(const key_ring *ring, const char *authorization) {
    static const char scheme[] = "Bearer ";
    const buffer *keys = &ring->padded_keys;
    char offered[PADDED_SIZE];
    if (keys->size == 0) {
        return true;
    }
    if (!authorization || strncasecmp(authorization, scheme, strlen(scheme)) != 0 ||
        !pad(authorization + strlen(scheme), offered)) {
        return false;
    }
    unsigned matches = 0;
    for (size_t start = 0; start < keys->size; start += PADDED_SIZE) {
        /* Volatile, so that the compiler cannot stop at the first difference. */
        volatile unsigned difference = 0;
        for (size_t k = 0; k < PADDED_SIZE; k++) {
            difference |= (unsigned char)(keys->bytes[start + k] ^ offered[k]);
        }
        matches += difference == 0;
    }
    return matches > 0;
}

void keys_clear(key_ring *ring) {
    buffer_clear(&ring->padded_keys);
}
