/* Making the libraries ready. Linking this also keeps OpenBLAS from starting threads. */
#ifndef SERVER_LIBRARIES_H
#define SERVER_LIBRARIES_H

#include <stdbool.h>
#include <stddef.h>

/* Calls api_setup. False after a line on standard error that says what is wrong. */
bool libraries_set_up(void);

/* Call once, after that: how many of `wanted` threads may solve at once. Under ulimit -v, those
 * beyond `least` get at most half of the room. If fewer than `least` fit, the result is 0, after a
 * line on standard error. */
size_t libraries_allow_threads(size_t wanted, size_t least);

#endif
