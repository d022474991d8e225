/* The stable names of the public enumerations. */
#include "core/saddle.h"

#define NAME_OF(names, value)                                                                      \
    ((size_t)(value) < sizeof(names) / sizeof((names)[0]) ? (names)[value] : "unknown")

const char *saddle_class_name(saddle_class kind) {
    static const char *const names[] = {
        [SADDLE_ZERO_SUM] = "zero_sum",
        [SADDLE_CONSTANT_SUM] = "constant_sum",
        [SADDLE_SEPARABLE] = "separable",
        [SADDLE_STRATEGICALLY_ZERO_SUM] = "strategically_zero_sum",
        [SADDLE_GENERAL] = "general",
    };
    return NAME_OF(names, kind);
}

const char *saddle_method_name(saddle_method method) {
    static const char *const names[] = {
        [SADDLE_METHOD_NONE] = "none",
        [SADDLE_METHOD_PURE] = "pure",
        [SADDLE_METHOD_INTERIOR_POINT] = "interior_point",
        [SADDLE_METHOD_SIMPLEX] = "simplex",
        [SADDLE_METHOD_EXACT_PIVOTING] = "exact_pivoting",
        [SADDLE_METHOD_AFFINE] = "affine",
        [SADDLE_METHOD_LEMKE_HOWSON] = "lemke_howson",
        [SADDLE_METHOD_DIFFERENCE_GAME] = "difference_game",
        [SADDLE_METHOD_POLISH] = "polish",
        [SADDLE_METHOD_SPLITTING] = "splitting",
    };
    return NAME_OF(names, method);
}

const char *saddle_status_name(saddle_status status) {
    static const char *const names[] = {
        [SADDLE_OK] = "ok",
        [SADDLE_INVALID] = "invalid",
        [SADDLE_NO_MEMORY] = "no_memory",
        [SADDLE_TIME_LIMIT] = "time_limit",
        [SADDLE_CANCELLED] = "cancelled",
        [SADDLE_NOT_ZERO_SUM] = "not_zero_sum",
        [SADDLE_TOO_LARGE] = "too_large",
        [SADDLE_FAILED] = "failed",
        [SADDLE_NOT_SELECTABLE] = "not_selectable",
    };
    return NAME_OF(names, status);
}
