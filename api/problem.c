#include "api/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const problem_kind KINDS[] = {
    [PROBLEM_NONE] = {"none", 500, "Internal Server Error"},
    [PROBLEM_MALFORMED_BODY] = {"malformed_body", 400, "Bad Request"},
    [PROBLEM_INVALID_GAME] = {"invalid_game", 400, "Bad Request"},
    [PROBLEM_INVALID_OPTION] = {"invalid_option", 400, "Bad Request"},
    [PROBLEM_UNAUTHORIZED] = {"unauthorized", 401, "Unauthorized"},
    [PROBLEM_FORBIDDEN_ORIGIN] = {"forbidden_origin", 403, "Forbidden"},
    [PROBLEM_NOT_FOUND] = {"not_found", 404, "Not Found"},
    [PROBLEM_METHOD_NOT_ALLOWED] = {"method_not_allowed", 405, "Method Not Allowed"},
    [PROBLEM_REQUEST_TIMEOUT] = {"request_timeout", 408, "Request Timeout"},
    [PROBLEM_TOO_LARGE] = {"too_large", 413, "Content Too Large"},
    [PROBLEM_UNSUPPORTED_MEDIA_TYPE] = {"unsupported_media_type", 415, "Unsupported Media Type"},
    [PROBLEM_NOT_ZERO_SUM] = {"not_zero_sum", 422, "Unprocessable Content"},
    [PROBLEM_EPSILON_NOT_REACHED] = {"epsilon_not_reached", 422, "Unprocessable Content"},
    [PROBLEM_SELECTION_NOT_POSSIBLE] = {"selection_not_possible", 422, "Unprocessable Content"},
    [PROBLEM_BATCH_INCOMPLETE] = {"batch_incomplete", 422, "Unprocessable Content"},
    [PROBLEM_TIME_LIMIT] = {"time_limit", 422, "Unprocessable Content"},
    [PROBLEM_SOLVER_FAILED] = {"solver_failed", 500, "Internal Server Error"},
    [PROBLEM_BUSY] = {"busy", 503, "Service Unavailable"},
    [PROBLEM_DRAINING] = {"draining", 503, "Service Unavailable"},
    [PROBLEM_CANCELLED] = {"cancelled", 503, "Service Unavailable"},
    [PROBLEM_NO_MEMORY] = {"no_memory", 503, "Service Unavailable"},
};

const problem_kind *problem_kind_of(problem_code code) {
    return &KINDS[code];
}

bool problem_set(problem *error, problem_code code, const char *format, ...) {
    /* Built aside, because an argument may be the earlier detail. */
    problem fresh = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.detail, sizeof fresh.detail, format, arguments);
    va_end(arguments);
    *error = fresh;
    return false;
}

bool problem_at_pointer(problem *error, const char *format, ...) {
    char pointer[sizeof error->pointer];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(pointer, sizeof pointer, format, arguments);
    va_end(arguments);
    /* A pointer that was cut short would name another place. */
    if (length >= 0 && (size_t)length < sizeof pointer) {
        memcpy(error->pointer, pointer, (size_t)length + 1);
    }
    return false;
}

bool problem_at_field(problem *error, const char *name) {
    char escaped[sizeof error->pointer + 2];
    char *next = escaped;
    for (; *name && next < escaped + sizeof error->pointer; name++) {
        if (*name == '~' || *name == '/') {
            next = stpcpy(next, *name == '~' ? "~0" : "~1");
        } else {
            *next++ = *name;
        }
    }
    *next = '\0';
    return problem_at_pointer(error, "/%s", escaped);
}

bool problem_at_line(problem *error, size_t line, size_t column) {
    error->line = line;
    error->column = column;
    return false;
}

bool problem_unless_ok(problem *error, saddle_status status) {
    switch (status) {
    case SADDLE_OK:
        return true;
    case SADDLE_INVALID:
        return problem_set(error, PROBLEM_INVALID_GAME, "The game is not valid.");
    case SADDLE_NO_MEMORY:
        return problem_set(error, PROBLEM_NO_MEMORY, "There is not enough memory.");
    case SADDLE_TIME_LIMIT:
        return problem_set(error, PROBLEM_TIME_LIMIT,
                           "The time limit passed before there was an answer. Raise time_limit.");
    case SADDLE_CANCELLED:
        return problem_set(error, PROBLEM_CANCELLED, "The request was cancelled.");
    case SADDLE_NOT_ZERO_SUM:
        return problem_set(error, PROBLEM_NOT_ZERO_SUM,
                           "The game is not equivalent to a zero-sum game, as `witness` shows. "
                           "Send it to /solve or /approx, or raise `tolerance` if its payoffs "
                           "were rounded.");
    case SADDLE_TOO_LARGE:
        return problem_set(error, PROBLEM_TOO_LARGE, "The game is too large.");
    case SADDLE_NOT_SELECTABLE:
        return problem_set(error, PROBLEM_SELECTION_NOT_POSSIBLE,
                           "That rule does not fit the game.");
    case SADDLE_FAILED:
        break;
    }
    return problem_set(error, PROBLEM_SOLVER_FAILED,
                       "No answer passed its check. This is a bug in Saddle: please report it "
                       "with the request.");
}
