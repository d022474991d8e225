/* An endpoint is the options that it takes, a step that computes and a step that writes. */
#ifndef API_ENDPOINTS_ENDPOINT_H
#define API_ENDPOINTS_ENDPOINT_H

#include "api/api.h"
#include "api/options.h"
#include "api/reply/members.h"

/* One game on its way from bytes to reply. */
typedef struct {
    const api_request *request;
    option_values options;
    double started;    /* when its time limit began */
    double share_ends; /* in a batch, when its share of the time is over; otherwise 0 */
    input_settings reading;
    input in;
    saddle_settings settings;
    saddle_result result;
    problem error;
    bool has_game;
    bool has_answer; /* `result` can be written, even if `error` holds it back */
} api_call;

#define PROFILE_OPTIONS (TAKES(OPTION_INCLUDE_ACTIONS) | TAKES(OPTION_MINIMIZE))

struct api_endpoint {
    const char *path, *summary;
    option_set options; /* beyond those that every endpoint takes */
    bool always_exact;
    bool is_search;  /* its work may have no end in sight, so its default time limit is shorter */
    bool is_anytime; /* at the deadline it still replies with what it has found */
    /* Sets `result`, or else `error`. NULL where reading the game is all there is to do. */
    bool (*run)(api_call *call);
    /* Writes the members of the reply, other than the labels and the notes. */
    void (*write)(const api_call *call, writer *json);
};

extern const api_endpoint classify_endpoint, zerosum_endpoint, approx_endpoint, solve_endpoint,
    verify_endpoint, enumerate_endpoint, dominance_endpoint, correlated_endpoint,
    stackelberg_endpoint, parse_endpoint;

/* True for SADDLE_OK from the core. Otherwise sets the error, with the core's reason. */
bool call_accept(api_call *call, saddle_status status);

/* False, with the error set, if the profile falls short of the option max_epsilon. */
bool call_pass_gate(api_call *call);

/* Decodes a list option that was given, which needs `count` entries: one `what`. */
bool call_read_list(api_call *call, option_id id, size_t count, const char *what,
                    input_vector *list);

/* Writes `selection` and `unique`, where they were asked for. */
void call_write_selection(const api_call *call, writer *json);

/* Writes `timed_out`, only if it is true. */
void call_write_timed_out(const api_call *call, writer *json);

/* Writes `game`, if the core was asked for it and there is one. */
void call_write_game(const api_call *call, writer *json);

#endif
