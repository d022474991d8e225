/* Many games in one request, each answered as it would be alone. */
#ifndef API_BATCH_H
#define API_BATCH_H

#include "api/endpoints/endpoint.h"

/* `whole` holds the request and the options of its query. Writes the reply's body and its figures,
 * and sets the call's error if an entry is a problem. False, with that error set and nothing
 * written, if the batch fails as a whole. */
bool batch_answer(api_call *whole, api_reply *reply);

#endif
