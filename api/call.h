/* One game on its way from bytes to reply: decode, run the endpoint, encode. */
#ifndef API_CALL_H
#define API_CALL_H

#include "api/endpoints/endpoint.h"

/* The seconds that the options and the service allow the request. */
double call_seconds(const api_request *request, const option_values *options);

/* How the options say to read the body. The deadline is `call->started` plus call_seconds. */
input_settings call_reading(const api_call *call);

/* The same for opening the body, which may yet ask for more than the default time. */
input_settings call_opening(const api_call *call);

/* Once `call->in` is open: its options, then its game. */
bool call_decode(api_call *call);

void call_run(api_call *call);

/* Appends the answer or the problem, and a line feed. Otherwise returns why there is neither:
 * SADDLE_CANCELLED or SADDLE_NO_MEMORY. */
saddle_status call_encode(api_call *call, buffer *text);

void call_clear(api_call *call);

#endif
