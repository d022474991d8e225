/* Rounds a fraction to a double. */
#include "core/saddle.h"

#include <float.h>
#include <math.h>

/* The exponent of the smallest subnormal double. */
enum {
    LEAST_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG
};

/* |value| · 2^−exponent, rounded down; `inexact` tells whether anything was lost. */
static void scaled_floor(mpz_t quotient, bool *inexact, mpq_srcptr value, long exponent) {
    mpz_t divisor;
    mpz_init_set(divisor, mpq_denref(value));
    mpz_abs(quotient, mpq_numref(value));
    if (exponent < 0) {
        mpz_mul_2exp(quotient, quotient, (mp_bitcnt_t)-exponent);
    } else {
        mpz_mul_2exp(divisor, divisor, (mp_bitcnt_t)exponent);
    }
    mpz_tdiv_qr(quotient, divisor, quotient, divisor);
    *inexact = mpz_sgn(divisor) != 0;
    mpz_clear(divisor);
}

double saddle_nearest_double(mpq_srcptr value) {
    long top_bits = (long)mpz_sizeinbase(mpq_numref(value), 2);
    long bottom_bits = (long)mpz_sizeinbase(mpq_denref(value), 2);
    if (top_bits <= DBL_MANT_DIG && bottom_bits <= DBL_MANT_DIG) {
        return mpz_get_d(mpq_numref(value)) / mpz_get_d(mpq_denref(value));
    }
    if (top_bits - bottom_bits > DBL_MAX_EXP) {
        return mpq_sgn(value) * HUGE_VAL;
    }
    /* Keep at least one bit below the last place of the result, to round by. */
    long exponent = top_bits - bottom_bits - DBL_MANT_DIG - 1;
    exponent = exponent < LEAST_EXPONENT - 1 ? LEAST_EXPONENT - 1 : exponent;
    mpz_t digits;
    mpz_init(digits);
    bool inexact = false;
    scaled_floor(digits, &inexact, value, exponent);
    mp_bitcnt_t extra = mpz_sizeinbase(digits, 2) > DBL_MANT_DIG + 1 ? 2 : 1;
    bool past_half = inexact || (extra == 2 && mpz_odd_p(digits));
    bool round_up = mpz_tstbit(digits, extra - 1) && (past_half || mpz_tstbit(digits, extra));
    mpz_tdiv_q_2exp(digits, digits, extra);
    double magnitude = ldexp(mpz_get_d(digits) + round_up, (int)(exponent + (long)extra));
    mpz_clear(digits);
    return mpq_sgn(value) * magnitude;
}
