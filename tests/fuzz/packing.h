/* A checksum stops almost every mutation of a zip archive before it reaches a reader. So a body may
 * instead list an archive's members, each as a form feed, its name, a line feed and its content. */
#ifndef TESTS_FUZZ_PACKING_H
#define TESTS_FUZZ_PACKING_H

#include <stddef.h>

/* The archive that such a body lists, or else a copy of the body. Updates `size`. Free it. */
char *packing_resolve(const char *body, size_t *size);

#endif
