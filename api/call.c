#include "api/call.h"

#include "api/reply/members.h"
#include "api/reply/notes.h"

#include <math.h>

enum {
    HTTP_BAD_REQUEST = 400,
    DEFAULT_SECONDS = 30,
    DEFAULT_SEARCH_SECONDS = 5,
    DEFAULT_MAX_EQUILIBRIA = 10000
};

/* ---- Decoding ---- */

double call_seconds(const api_request *request, const option_values *options) {
    double asked = options->of[OPTION_TIME_LIMIT].number;
    double usual = request->endpoint->is_search ? DEFAULT_SEARCH_SECONDS : DEFAULT_SECONDS;
    return fmin(asked > 0 ? asked : usual, request->max_time);
}

/* A game of a batch has its share of the batch's time, unless it asks for less. */
static double deadline_of(const api_call *call) {
    double own = call->started + call_seconds(call->request, &call->options);
    if (call->share_ends == 0) {
        return own;
    }
    return call->options.of[OPTION_TIME_LIMIT].given ? fmin(own, call->share_ends)
                                                     : call->share_ends;
}

input_settings call_reading(const api_call *call) {
    const api_request *request = call->request;
    const option_values *options = &call->options;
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
        .separator = option_word(options, OPTION_SEPARATOR),
        .totals = option_word(options, OPTION_TOTALS),
        .comments = option_word(options, OPTION_COMMENTS),
        .payoff_columns = option_word(options, OPTION_PAYOFF_COLUMNS),
        .sheet = option_word(options, OPTION_SHEET),
        .orient = option_word(options, OPTION_ORIENT),
        .exact = request->endpoint->always_exact || options->of[OPTION_EXACT].is_true,
        .max_cells = request->max_cells,
        .max_body = request->max_body,
        .limits = request->limits,
        .parallel = request->parallel,
    };
    reading.limits.deadline = deadline_of(call);
    return reading;
}

input_settings call_opening(const api_call *call) {
    input_settings reading = call_reading(call);
    if (!call->options.of[OPTION_TIME_LIMIT].given && call->share_ends == 0) {
        reading.limits.deadline = call->started + call->request->max_time;
    }
    return reading;
}

static saddle_settings settings_for(const option_values *options, const input_settings *reading) {
    const option_value *of = options->of;
    const option_value *cap = &of[OPTION_MAX_EQUILIBRIA];
    return (saddle_settings){
        .limits = reading->limits,
        .parallel = reading->parallel,
        .exact = reading->exact,
        .tolerance = of[OPTION_TOLERANCE].number,
        .max_epsilon = of[OPTION_MAX_EPSILON].number,
        .max_equilibria = cap->given ? (size_t)cap->number : DEFAULT_MAX_EQUILIBRIA,
        .include_game = of[OPTION_INCLUDE_GAME].is_true,
        .select = (saddle_rule)of[OPTION_SELECT].word,
        .include_ranges = of[OPTION_INCLUDE_RANGES].is_true,
        .include_actions = of[OPTION_INCLUDE_ACTIONS].is_true,
        .minimize = of[OPTION_MINIMIZE].is_true,
        .weak = of[OPTION_WEAK].is_true,
        .pure_dominators = of[OPTION_MIXED].given && !of[OPTION_MIXED].is_true,
        .coarse = of[OPTION_COARSE].is_true,
        .leader = (unsigned)of[OPTION_LEADER].number,
    };
}

bool call_decode(api_call *call) {
    if (!options_read_body(&call->options, call->request, &call->in, &call->error)) {
        return false;
    }
    call->reading = call_reading(call);
    call->settings = settings_for(&call->options, &call->reading);
    call->has_game = problem_unless_ok(&call->error, saddle_limits_check(&call->reading.limits)) &&
                     input_read(&call->in, &call->reading, &call->error) &&
                     options_check_format(&call->options, &call->in, &call->error);
    return call->has_game;
}

void call_run(api_call *call) {
    const api_endpoint *endpoint = call->request->endpoint;
    if (call->has_game && (!endpoint->run || endpoint->run(call))) {
        call->error.code = PROBLEM_NONE;
        call->has_answer = true;
    }
}

void call_clear(api_call *call) {
    saddle_result_clear(&call->result);
    input_close(&call->in);
}

/* ---- Encoding ---- */

static void write_about_input(const api_call *call, writer *json) {
    write_labels(json, &call->in);
    write_notes(json, &call->in.remarks);
}

static void write_answer(const api_call *call, writer *json) {
    call->request->endpoint->write(call, json);
    write_about_input(call, json);
}

/* A refusal comes with its evidence, where there is any. */
static void write_refusal(const api_call *call, writer *json) {
    write_problem(json, &call->error);
    if (call->has_answer) {
        write_object(json, "result");
        write_answer(call, json);
        write_object_end(json);
    } else if (call->error.code == PROBLEM_NOT_ZERO_SUM) {
        write_witness(json, &call->result.classification);
        write_about_input(call, json);
    } else if (!call->in.game.a && problem_kind_of(call->error.code)->status == HTTP_BAD_REQUEST) {
        write_readings(json, &call->in.remarks);
    }
}

static void explain_time_limit(api_call *call) {
    const api_request *request = call->request;
    double seconds = call_seconds(request, &call->options);
    const char *best = call->has_answer ? " The best profile so far is in `result`." : "";
    if (call->share_ends != 0 && deadline_of(call) >= call->share_ends) {
        problem_set(&call->error, PROBLEM_TIME_LIMIT,
                    "There was no answer within this game's share of the batch's time.%s Raise "
                    "`time_limit` in the query string, or send fewer games.",
                    best);
        return;
    }
    problem_set(&call->error, PROBLEM_TIME_LIMIT, "There was no answer within %g s.%s %s", seconds,
                best,
                seconds < request->max_time
                    ? "Raise `time_limit`."
                    : "That is this service's cap on `time_limit`, which --max-time raises.");
}

/* False, with the text as it was and the error replaced, if the outcome cannot be written. */
static bool write_outcome(api_call *call, buffer *text, bool with_evidence) {
    if (call->error.code == PROBLEM_TIME_LIMIT) {
        explain_time_limit(call);
    }
    size_t start = text->size;
    problem failure;
    writer json = writer_start(text, &failure);
    write_object(&json, NULL);
    if (call->error.code == PROBLEM_NONE) {
        write_answer(call, &json);
    } else if (with_evidence) {
        write_refusal(call, &json);
    } else {
        write_problem(&json, &call->error);
    }
    write_object_end(&json);
    if (writer_finish(&json)) {
        return true;
    }
    text->size = start;
    text->failed = false;
    call->error = failure;
    call->has_answer = false;
    return false;
}

static saddle_status interruption_of(const problem *error) {
    return error->code == PROBLEM_CANCELLED   ? SADDLE_CANCELLED
           : error->code == PROBLEM_NO_MEMORY ? SADDLE_NO_MEMORY
                                              : SADDLE_OK;
}

saddle_status call_encode(api_call *call, buffer *text) {
    text->limits = call->request->limits;
    text->limits.deadline = call->request->endpoint->is_anytime ? 0 : call->reading.limits.deadline;
    if (interruption_of(&call->error) == SADDLE_OK && !write_outcome(call, text, true) &&
        interruption_of(&call->error) == SADDLE_OK) {
        write_outcome(call, text, false);
    }
    return interruption_of(&call->error);
}
