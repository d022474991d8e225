/* NumPy's arrays as games. */
#ifndef API_FORMATS_NUMPY_NPY_H
#define API_FORMATS_NUMPY_NPY_H

#include "api/formats/numpy/header.h"

bool npy_read(reader *in, game_builder *game);

/* For a slice of an array whose size has been checked. */
bool npy_read_slice(reader *in, const npy_array *array, game_builder *game);

#endif
