/* Making the libraries ready. Linking this also keeps OpenBLAS from starting threads. */
#ifndef SERVER_LIBRARIES_H
#define SERVER_LIBRARIES_H

#include <stdbool.h>

/* Calls api_setup. False after a line on standard error that says what is wrong. */
bool libraries_set_up(void);

#endif
