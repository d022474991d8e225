/* The path of every request: decode, run the endpoint, encode. */
#include "api/api.h"

#include "api/endpoints/endpoint.h"
#include "api/reply/members.h"
#include "api/reply/notes.h"
#include "api/text/decimal.h"

#include <math.h>

enum {
    HTTP_OK = 200,
    HTTP_BAD_REQUEST = 400,
    DEFAULT_SECONDS = 30,
    DEFAULT_SEARCH_SECONDS = 5,
    DEFAULT_MAX_EQUILIBRIA = 10000
};

bool api_setup(void) {
    decimal_setup();
    input_setup();
    return saddle_setup();
}

/* ---- Decoding ---- */

/* `asked` is 0 where the request names no limit. */
static double seconds_allowed(const api_request *request, double asked) {
    double usual = request->endpoint->is_search ? DEFAULT_SEARCH_SECONDS : DEFAULT_SECONDS;
    return fmin(asked > 0 ? asked : usual, request->max_time);
}

static input_settings reading_for(const api_request *request, const option_values *options) {
    input_settings reading = {
        .body = request->body,
        .body_size = request->body_size,
        .content_type = request->content_type,
        .content_encoding = request->content_encoding,
        .format = option_word(options, OPTION_FORMAT),
        .decimal = option_word(options, OPTION_DECIMAL),
        .cells = option_word(options, OPTION_CELLS),
        .labels = option_word(options, OPTION_LABELS),
        .layout = option_word(options, OPTION_LAYOUT),
        .diagonal = option_word(options, OPTION_DIAGONAL),
        .sheet = option_word(options, OPTION_SHEET),
        .exact = request->endpoint->always_exact || options->of[OPTION_EXACT].is_true,
        .max_cells = request->max_cells,
        .max_body = request->max_body,
        .limits = request->limits,
        .parallel = request->parallel,
    };
    reading.limits.deadline =
        request->received + seconds_allowed(request, options->of[OPTION_TIME_LIMIT].number);
    return reading;
}

static saddle_settings settings_for(const option_values *options, const input_settings *reading) {
    const option_value *cap = &options->of[OPTION_MAX_EQUILIBRIA];
    return (saddle_settings){
        .limits = reading->limits,
        .tolerance = options->of[OPTION_TOLERANCE].number,
        .max_epsilon = options->of[OPTION_MAX_EPSILON].number,
        .max_equilibria = cap->given ? (size_t)cap->number : DEFAULT_MAX_EQUILIBRIA,
        .include_game = options->of[OPTION_INCLUDE_GAME].is_true,
        .exact = reading->exact,
    };
}

double api_time_limit(const api_request *request) {
    option_values options = {0};
    problem ignored;
    (void)options_read_query(&options, request, &ignored);
    double asked = options.of[OPTION_TIME_LIMIT].number;
    input_settings reading = reading_for(request, &options);
    if (asked == 0 && !input_peek_time_limit(&reading, &asked)) {
        asked = 0;
    }
    return seconds_allowed(request, asked);
}

static bool open_body(api_call *call) {
    const api_request *request = call->request;
    call->reading = reading_for(request, &call->options);
    if (!call->options.of[OPTION_TIME_LIMIT].given) {
        /* The body may yet ask for more than the default. */
        call->reading.limits.deadline = request->received + request->max_time;
    }
    return input_open(&call->in, &call->reading, &call->error);
}

static bool decode(api_call *call) {
    if (!options_read_query(&call->options, call->request, &call->error) || !open_body(call) ||
        !options_read_body(&call->options, call->request, &call->in, &call->error)) {
        return false;
    }
    call->reading = reading_for(call->request, &call->options);
    call->settings = settings_for(&call->options, &call->reading);
    return problem_unless_ok(&call->error, saddle_limits_check(&call->reading.limits)) &&
           input_read(&call->in, &call->reading, &call->error) &&
           options_check_format(&call->options, &call->in, &call->error);
}

/* ---- Encoding ---- */

static void write_answer(const api_call *call, writer *json) {
    call->request->endpoint->write(call, json);
    write_labels(json, &call->in);
    write_notes(json, &call->in.remarks);
}

static bool offers_readings(const api_call *call) {
    return !call->in.game.a && call->in.remarks.reading_count > 0 &&
           problem_kind_of(call->error.code)->status == HTTP_BAD_REQUEST;
}

static bool has_evidence(const api_call *call) {
    problem_code code = call->error.code;
    return code == PROBLEM_NOT_ZERO_SUM || code == PROBLEM_EPSILON_NOT_REACHED ||
           offers_readings(call);
}

static void write_outcome(const api_call *call, writer *json) {
    if (call->error.code == PROBLEM_NONE) {
        write_answer(call, json);
        return;
    }
    write_problem(json, &call->error);
    if (call->error.code == PROBLEM_NOT_ZERO_SUM) {
        write_witness(json, &call->result.classification);
        write_labels(json, &call->in);
        write_notes(json, &call->in.remarks);
    } else if (offers_readings(call)) {
        write_readings(json, &call->in.remarks);
    } else {
        write_object(json, "result");
        write_answer(call, json);
        write_object_end(json);
    }
}

static void set_head(api_reply *reply, problem_code code) {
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
    if (writer_finish(&json)) {
        set_head(reply, error->code);
    } else {
        buffer_clear(&reply->body);
        reply->interrupted = SADDLE_NO_MEMORY;
    }
}

/* False, with the call's error replaced, if the result cannot be written. */
static bool encode_result(api_call *call, api_reply *reply) {
    reply->body.limits = call->settings.limits;
    if (call->request->endpoint->is_search) {
        reply->body.limits.deadline = 0;
    }
    problem failure;
    writer json = writer_start(&reply->body, &failure);
    write_object(&json, NULL);
    write_outcome(call, &json);
    write_object_end(&json);
    if (!writer_finish(&json)) {
        buffer_clear(&reply->body);
        call->error = failure;
        return false;
    }
    set_head(reply, call->error.code);
    return true;
}

static void encode_failure(api_call *call, api_reply *reply) {
    problem *error = &call->error;
    if (error->code == PROBLEM_CANCELLED || error->code == PROBLEM_NO_MEMORY) {
        reply->interrupted = error->code == PROBLEM_CANCELLED ? SADDLE_CANCELLED : SADDLE_NO_MEMORY;
        return;
    }
    if (error->code == PROBLEM_TIME_LIMIT) {
        const api_request *request = call->request;
        double seconds = seconds_allowed(request, call->options.of[OPTION_TIME_LIMIT].number);
        problem_set(error, PROBLEM_TIME_LIMIT, "There was no answer within %g s. %s", seconds,
                    seconds < request->max_time
                        ? "Raise `time_limit`."
                        : "That is this service's cap on `time_limit`, which --max-time raises.");
    }
    api_reply_problem(error, reply);
}

void api_handle(const api_request *request, api_reply *reply) {
    *reply = (api_reply){0};
    api_call call = {.request = request};

    double started = saddle_now();
    bool has_game = decode(&call);
    double decoded = saddle_now();
    bool answered = has_game && (!request->endpoint->run || request->endpoint->run(&call));
    double solved = saddle_now();
    if (!(answered || has_evidence(&call)) || !encode_result(&call, reply)) {
        encode_failure(&call, reply);
    }

    reply->decode_seconds = decoded - started;
    reply->solve_seconds = solved - decoded;
    reply->encode_seconds = saddle_now() - solved;
    reply->rows = has_game ? call.in.game.rows : 0;
    reply->columns = has_game ? call.in.game.columns : 0;
    reply->fallbacks = call.result.fallbacks;
    saddle_result_clear(&call.result);
    input_close(&call.in);
}

void api_reply_clear(api_reply *reply) {
    buffer_clear(&reply->body);
    *reply = (api_reply){0};
}
