/* The files of a command line as the body of a request. */
#ifndef SERVER_CLI_BODY_H
#define SERVER_CLI_BODY_H

#include "api/api.h"

/* Start from zero, with the limits of `bytes` set. */
typedef struct {
    buffer bytes;
    char content_type[96]; /* empty unless it is a form */
} request_body;

/* One file is the body, and two are the parts A and B of a form. Sets the request's body. */
bool body_load(request_body *body, const char *const files[2], api_request *request,
               problem *error);

#endif
