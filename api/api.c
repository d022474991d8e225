/* The entry of every request: one game, or a batch of them. */
#include "api/api.h"

#include "api/batch.h"
#include "api/call.h"
#include "api/reply/members.h"
#include "api/text/decimal.h"

enum {
    HTTP_OK = 200
};

bool api_setup(void) {
    decimal_setup();
    input_setup();
    return saddle_setup();
}

double api_time_limit(const api_request *request) {
    api_call call = {.request = request, .started = request->received};
    (void)options_read_query(&call.options, request, &call.error);
    double *asked = &call.options.of[OPTION_TIME_LIMIT].number;
    input_settings reading = call_reading(&call);
    if (*asked == 0 && !call.options.of[OPTION_BATCH].is_true &&
        !input_peek_time_limit(&reading, asked)) {
        *asked = 0;
    }
    return call_seconds(request, &call.options);
}

static void set_head(api_reply *reply, problem_code code) {
    if (reply->interrupted != SADDLE_OK) {
        buffer_clear(&reply->body);
        return;
    }
    const problem_kind *kind = problem_kind_of(code);
    bool failed = code != PROBLEM_NONE;
    reply->status = failed ? kind->status : HTTP_OK;
    reply->content_type = failed ? "application/problem+json" : "application/json";
    reply->code = failed ? kind->name : NULL;
}

void api_reply_problem(const problem *error, api_reply *reply) {
    *reply = (api_reply){0};
    problem failure;
    writer json = writer_start(&reply->body, &failure);
    write_object(&json, NULL);
    write_problem(&json, error);
    write_object_end(&json);
    reply->interrupted = writer_finish(&json) ? SADDLE_OK : SADDLE_NO_MEMORY;
    set_head(reply, error->code);
}

static void answer_game(api_call *call, api_reply *reply) {
    double started = saddle_now();
    call->reading = call_opening(call);
    if (input_open(&call->in, &call->reading, &call->error) && call_decode(call)) {
        reply->rows = call->in.game.rows;
        reply->columns = call->in.game.columns;
    }
    double decoded = saddle_now();
    call_run(call);
    reply->decode_seconds = decoded - started;
    reply->solve_seconds = saddle_now() - decoded;
    reply->fallbacks = call->result.fallbacks;
}

void api_handle(const api_request *request, api_reply *reply) {
    *reply = (api_reply){0};
    api_call call = {.request = request, .started = request->received};
    double started = saddle_now();
    bool is_written = false;
    if (options_read_query(&call.options, request, &call.error)) {
        if (call.options.of[OPTION_BATCH].is_true) {
            is_written = batch_answer(&call, reply);
        } else {
            answer_game(&call, reply);
        }
    }
    if (!is_written) {
        reply->interrupted = call_encode(&call, &reply->body);
    }
    set_head(reply, call.error.code);
    reply->encode_seconds = saddle_now() - started - reply->decode_seconds - reply->solve_seconds;
    call_clear(&call);
}

void api_reply_clear(api_reply *reply) {
    buffer_clear(&reply->body);
    *reply = (api_reply){0};
}
