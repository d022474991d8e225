#include "core/linalg/bfloat.h"

#include "core/linalg/vector.h"

#include <string.h>

/* Like VECTORISED, with AVX-512 and fused multiply-adds too: unpacking doubles the arithmetic. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&                 \
    !defined(__SANITIZE_ADDRESS__)
#define WIDELY_VECTORISED                                                                          \
    __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"),                   \
                   optimize("fp-contract=fast")))
#else
#define WIDELY_VECTORISED
#endif

enum {
    HALF_BITS = 16
};

static const uint32_t UPPER_HALF = 0xFFFF0000U;
/* Half a unit in the last place, so that cutting rounds. */
static const uint32_t ROUNDING = 0x8000U;

typedef union {
    uint32_t bits;
    float value;
} word;

static inline float upper(uint32_t bits) {
    return (word){bits & UPPER_HALF}.value;
}

static inline float lower(uint32_t bits) {
    return (word){bits << HALF_BITS}.value;
}

VECTORISED static void store(uint32_t *words, size_t columns, int shift, const float *entries) {
#pragma omp simd
    for (size_t j = 0; j < columns; j++) {
        uint32_t bits = 0;
        memcpy(&bits, entries + j, sizeof bits);
        words[j] |= ((bits + ROUNDING) & UPPER_HALF) >> shift;
    }
}

void bfloat_store(uint32_t *words, size_t columns, size_t row, const float *entries) {
    store(words + row / 2 * columns, columns, row % 2 ? HALF_BITS : 0, entries);
}

WIDELY_VECTORISED static void multiply(const uint32_t *words, size_t columns, const float *x,
                                       float *image) {
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
#pragma omp simd reduction(+ : first, second, third, fourth)
    for (size_t j = 0; j < columns; j++) {
        first += upper(words[j]) * x[j];
        second += lower(words[j]) * x[j];
        third += upper(words[columns + j]) * x[j];
        fourth += lower(words[columns + j]) * x[j];
    }
    memcpy(image, (float[]){first, second, third, fourth}, BFLOAT_ROWS * sizeof(float));
}

void bfloat_multiply(const uint32_t *words, size_t columns, const float *x,
                     float image[BFLOAT_ROWS]) {
    multiply(words, columns, x, image);
}

WIDELY_VECTORISED static void accumulate(const uint32_t *words, size_t columns, const float *y,
                                         float *sum) {
    float f[] = {y[0], y[1], y[2], y[3]};
#pragma omp simd
    for (size_t j = 0; j < columns; j++) {
        sum[j] += f[0] * upper(words[j]) + f[1] * lower(words[j]) +
                  f[2] * upper(words[columns + j]) + f[3] * lower(words[columns + j]);
    }
}

void bfloat_accumulate(const uint32_t *words, size_t columns, const float y[BFLOAT_ROWS],
                       float *sum) {
    accumulate(words, columns, y, sum);
}
