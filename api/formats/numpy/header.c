#include "api/formats/numpy/header.h"

#include <stdlib.h>

static const char SIGNATURE[] = "\x93NUMPY";

enum {
    VERSION_AT = 6,
    LENGTH_AT = 8
};

bool npy_recognise(reader *in) {
    return span_starts_with(span_between(in->start, in->end), SIGNATURE);
}

static bool refuse_header(reader *in) {
    return problem_set(in->error, PROBLEM_MALFORMED_BODY,
                       "The .npy header is missing, damaged or cut short. Write the file with "
                       "numpy.save, and send it with curl --data-binary, not -d.");
}

/* The value of a key, or an empty text. */
static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static bool read_type(reader *in, const char *text, npy_array *array) {
    bool known = text[0] && strchr("<>|=", text[0]) && text[1] && strchr("biuf", text[1]) &&
                 text[2] && strchr("1248", text[2]) && (text[3] == '\'' || text[3] == '"') &&
                 strncmp(text + 1, "f1", 2) != 0;
    if (!known) {
        return problem_set(
            in->error, PROBLEM_INVALID_GAME,
            "The array has the dtype %s. Payoffs are integers or floats of up to 64 "
            "bits: convert them with astype(float).",
            span_excerpt((text_span){text, strcspn(text, "'\"") + (*text == '[')}).text);
    }
    array->kind = text[1];
    array->width = (size_t)(text[2] - '0');
    array->swapped = text[0] == (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '>' : '<');
    return true;
}

static void read_shape(const char *text, bool fortran_order, npy_array *array) {
    size_t size = strcspn(text, ")");
    array->shape = span_excerpt((text_span){text, size + (text[size] == ')')});
    size_t rank = 0;
    char *at = (char *)text + 1;
    for (at += strspn(at, " "); rank < NPY_MOST_AXES && is_digit(*at); at += strspn(at, "L, ")) {
        array->axes[rank++].length = strtoull(at, &at, 10);
    }
    array->rank = *at == ')' ? rank : 0;
    for (size_t i = 0, stride = 1; i < rank; i++) {
        npy_axis *axis = &array->axes[fortran_order ? i : rank - 1 - i];
        axis->stride = stride;
        stride *= axis->length;
    }
}

bool npy_read_header(reader *in, npy_array *array) {
    const unsigned char *bytes = (const unsigned char *)in->start;
    size_t size = (size_t)(in->end - in->start);
    if (!npy_recognise(in) || size < LENGTH_AT + 4 || bytes[VERSION_AT] < 1 ||
        bytes[VERSION_AT] > 3) {
        return refuse_header(in);
    }
    size_t start = LENGTH_AT + (bytes[VERSION_AT] == 1 ? 2 : 4);
    size_t length = 0;
    for (size_t i = start; i > LENGTH_AT; i--) {
        length = length << 8 | bytes[i - 1];
    }
    if (length > NPY_MOST_HEADER || length > size - start) {
        return refuse_header(in);
    }
    char header[NPY_MOST_HEADER + 1];
    *(char *)mempcpy(header, bytes + start, length) = '\0';
    array->data = in->start + start + length;

    const char *type = value_of(header, "descr");
    const char *order = value_of(header, "fortran_order");
    const char *shape = value_of(header, "shape");
    bool fortran_order = strncmp(order, "True", 4) == 0;
    if (!*type || *shape != '(' || !(fortran_order || strncmp(order, "False", 5) == 0)) {
        return refuse_header(in);
    }
    read_shape(shape, fortran_order, array);
    return read_type(in, type, array);
}

bool npy_check_size(reader *in, const npy_array *array) {
    size_t size = (size_t)(in->end - array->data);
    double needed = (double)array->width;
    for (size_t i = 0; i < array->rank; i++) {
        needed *= (double)array->axes[i].length;
    }
    return (double)size == needed ||
           problem_set(
               in->error, PROBLEM_MALFORMED_BODY,
               "The .npy header promises %.0f bytes of payoffs, but %zu follow it. Send one "
               "whole array, with curl --data-binary.",
               needed, size);
}

npy_array npy_slice(const npy_array *array, size_t index) {
    npy_array slice = *array;
    slice.data += index * array->axes[0].stride * array->width;
    slice.rank--;
    memcpy(slice.axes, array->axes + 1, slice.rank * sizeof *slice.axes);
    return slice;
}
