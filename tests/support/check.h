/* cmocka, with the headers that it needs first and comparisons that fail on NaN. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_at_most(value, limit)                                                               \
    do {                                                                                           \
        double value_ = (value);                                                                   \
        double limit_ = (limit);                                                                   \
        if (!(value_ <= limit_)) {                                                                 \
            fail_msg("%s = %.17g is not at most %s = %.17g", #value, value_, #limit, limit_);      \
        }                                                                                          \
    } while (0)

#define assert_near(value, expected, tolerance)                                                    \
    do {                                                                                           \
        double value_ = (value);                                                                   \
        double expected_ = (expected);                                                             \
        if (!(fabs(value_ - expected_) <= (tolerance))) {                                          \
            fail_msg("%s = %.17g is not near %.17g", #value, value_, expected_);                   \
        }                                                                                          \
    } while (0)

#define assert_status(call, expected)                                                              \
    do {                                                                                           \
        saddle_status status_ = (call);                                                            \
        saddle_status wanted_ = (expected);                                                        \
        if (status_ != wanted_) {                                                                  \
            fail_msg("%s is %s (%d), not %s (%d)", #call, saddle_status_name(status_),             \
                     (int)status_, saddle_status_name(wanted_), (int)wanted_);                     \
        }                                                                                          \
    } while (0)

#endif
