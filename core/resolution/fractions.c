#include "core/resolution/fractions.h"

#include <math.h>

/* Such fractions are at least 1e-8 apart, so few doubles are near one by chance. */
static const uint64_t TIDY_DENOMINATOR = 10000;

uint64_t fraction_denominator(double x, double error, uint64_t most) {
    double earlier = 0;
    double denominator = 1;
    for (double rest = x - floor(x); denominator <= (double)most;) {
        if (fabs(x * denominator - round(x * denominator)) <= error * denominator) {
            return (uint64_t)denominator;
        }
        double next = floor(1 / rest) * denominator + earlier;
        rest = 1 / rest - floor(1 / rest);
        earlier = denominator;
        denominator = next;
    }
    return 0;
}

double fraction_tidy(double x, double error) {
    double denominator = (double)fraction_denominator(x, error, TIDY_DENOMINATOR);
    return denominator > 0 ? round(x * denominator) / denominator : x;
}
