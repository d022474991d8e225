/* A reply in short, for a person at a terminal. */
#ifndef SERVER_CLI_SUMMARY_H
#define SERVER_CLI_SUMMARY_H

#include "api/api.h"

#include <stdio.h>

/* The answer goes to `output`, if that is not NULL, and a problem to standard error. False if
 * memory ran out. */
bool summary_print(const api_reply *reply, FILE *output);

#endif
