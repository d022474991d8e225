/* What the cmocka tests of the service share: a daemon for each test, and checks of replies. */
#ifndef TESTS_SUPPORT_SERVICE_FIXTURE_H
#define TESTS_SUPPORT_SERVICE_FIXTURE_H

#include "tests/support/bodies.h"
#include "tests/support/check.h"
#include "tests/support/wire.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A test that calls fixture_start. It fails unless the daemon then exits with 0, so that the
 * daemon's sanitizer reports count. */
#define fixture_test(test) cmocka_unit_test_teardown(test, fixture_teardown)

enum {
    /* Too large for the quick lane. */
    LARGE_BODY_SIZE = 100000
};

test_daemon *fixture_start(void **state, const char *const flags[]);
int fixture_teardown(void **state);

/* A game that would keep /enumerate busy for hours, with `options` as its last members. Free it. */
char *body_of_endless_job(const char *options);

/* Posts it in a body of `size` bytes, or 0 for a small one. Returns the connection. */
int post_endless_job(const test_daemon *daemon, size_t size, const char *options);

/* Posts such a job with a long time limit, and waits until `series` shows `value`. */
int occupy(const test_daemon *daemon, const char *series, double value);

/* Posts rock-paper-scissors to /zerosum in a body of `size` bytes. Returns the connection. */
int post_easy_job(const test_daemon *daemon, size_t size);

/* Each clears the reply. `mention` is a part of the problem's detail. */
void expect_status(http_reply reply, long status);
void expect_problem(http_reply reply, long status, const char *code, const char *mention);

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *text_ = (text);                                                                \
        if (!strstr(text_, part)) {                                                                \
            fail_msg("\"%s\" is not in: %s", part, text_);                                         \
        }                                                                                          \
    } while (0)

#endif
