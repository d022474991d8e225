/* The API's one way to fail: a caller-owned description of what went wrong, and where. */
#ifndef API_PROBLEM_H
#define API_PROBLEM_H

#include "core/saddle.h"

typedef enum {
    PROBLEM_NONE,
    PROBLEM_MALFORMED_BODY,
    PROBLEM_INVALID_GAME,
    PROBLEM_INVALID_OPTION,
    PROBLEM_UNAUTHORIZED,
    PROBLEM_FORBIDDEN_ORIGIN,
    PROBLEM_NOT_FOUND,
    PROBLEM_METHOD_NOT_ALLOWED,
    PROBLEM_REQUEST_TIMEOUT,
    PROBLEM_TOO_LARGE,
    PROBLEM_UNSUPPORTED_MEDIA_TYPE,
    PROBLEM_NOT_ZERO_SUM,
    PROBLEM_EPSILON_NOT_REACHED,
    PROBLEM_SELECTION_NOT_POSSIBLE,
    PROBLEM_BATCH_INCOMPLETE,
    PROBLEM_TIME_LIMIT,
    PROBLEM_SOLVER_FAILED,
    PROBLEM_BUSY,
    PROBLEM_DRAINING,
    /* These two are never sent: see api_reply.interrupted. */
    PROBLEM_CANCELLED,
    PROBLEM_NO_MEMORY
} problem_code;

typedef struct {
    problem_code code;
    char detail[512];    /* the cause and the remedy; bytes that are not UTF-8 are replaced later */
    char pointer[128];   /* a JSON pointer such as /A/2/1, or empty */
    size_t line, column; /* counted from 1, or 0 */
    double limit;        /* too_large: the limit that was passed, or 0 */
    const char *flag;    /* too_large: the flag that raises it, or NULL */
} problem;

/* Each returns false, so that a failing function can end with it. problem_set forgets any earlier
 * place; the others add one. */
bool problem_set(problem *error, problem_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool problem_at_pointer(problem *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Points at a field by its name (RFC 6901), even at one in the query string. */
bool problem_at_field(problem *error, const char *name);
bool problem_at_line(problem *error, size_t line, size_t column);

/* True for SADDLE_OK. Otherwise describes the status, as of saddle_limits_check. */
bool problem_unless_ok(problem *error, saddle_status status);

/* What a client sees of a code. */
typedef struct {
    const char *name;
    unsigned status;
    const char *title; /* the status's own phrase, as RFC 9457 asks of the type about:blank */
} problem_kind;

const problem_kind *problem_kind_of(problem_code code);

#endif
