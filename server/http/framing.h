/* Where a request's body ends (RFC 9112, section 6). A proxy in front must reach the same answer,
 * or the rest of one request would run as another. */
#ifndef SERVER_HTTP_FRAMING_H
#define SERVER_HTTP_FRAMING_H

#include "server/http/exchange.h"

/* Reads how the body will come. False, with the response settled, if the headers leave that in
 * doubt: then nothing more on the connection can be trusted. */
bool framing_read(exchange *request);

#endif
