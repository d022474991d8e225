/* NumPy's .npy: a signature, a version, a Python dict that describes the array, then its bytes. */
#ifndef API_FORMATS_NUMPY_HEADER_H
#define API_FORMATS_NUMPY_HEADER_H

#include "api/formats/base/builder.h"

enum {
    NPY_MOST_AXES = 4,
    NPY_MOST_HEADER = 10000,              /* NumPy's own default limit */
    NPY_MOST_START = NPY_MOST_HEADER + 12 /* bytes before the entries */
};

typedef struct {
    size_t length, stride; /* in entries */
} npy_axis;

typedef struct {
    char kind; /* b, i, u or f */
    size_t width;
    bool swapped;
    size_t rank; /* 0 for more axes than there is room for */
    npy_axis axes[NPY_MOST_AXES];
    excerpt shape; /* as written */
    const char *data;
} npy_array;

bool npy_recognise(reader *in);

bool npy_read_header(reader *in, npy_array *array);

/* Whether the rest of the text is just the array's entries. */
bool npy_check_size(reader *in, const npy_array *array);

/* The array at an index of the first axis. */
npy_array npy_slice(const npy_array *array, size_t index);

#endif
