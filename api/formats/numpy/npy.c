#include "api/formats/numpy/npy.h"

#include "api/formats/base/players.h"
#include "api/formats/base/readings.h"
#include "api/text/shortest.h"

#include <inttypes.h>
#include <math.h>
#include <stdalign.h>
#include <stdio.h>
#include <string.h>

enum {
    TILE = 128,      /* a tile of a transposed array stays in the cache */
    EXACT_WORK = 256 /* printing a shortest decimal, in bytes scanned */
};

/* The axes of an array that has been arranged as a game. */
enum {
    PLAYER,
    ROW,
    COLUMN
};

static uint64_t load_bits(const npy_array *array, size_t index) {
    const char *at = array->data + index * array->width;
    if (array->width == sizeof(uint64_t)) {
        uint64_t bits;
        memcpy(&bits, at, sizeof bits);
        return array->swapped ? __builtin_bswap64(bits) : bits;
    }
    if (array->width == sizeof(uint32_t)) {
        uint32_t bits;
        memcpy(&bits, at, sizeof bits);
        return array->swapped ? __builtin_bswap32(bits) : bits;
    }
    if (array->width == sizeof(uint16_t)) {
        uint16_t bits;
        memcpy(&bits, at, sizeof bits);
        return array->swapped ? __builtin_bswap16(bits) : bits;
    }
    return (unsigned char)*at;
}

static int64_t to_signed(uint64_t bits, size_t width) {
    uint64_t sign = UINT64_C(1) << (8 * width - 1);
    return (int64_t)((bits ^ sign) - sign);
}

/* A sign, five bits of exponent and ten of fraction. */
static double half_to_double(uint64_t bits) {
    int exponent = (int)(bits >> 10 & 0x1F);
    double fraction = (double)(bits & 0x3FF);
    double size = exponent == 0 ? ldexp(fraction, -24) : ldexp(fraction + 1024, exponent - 25);
    return exponent == 0x1F ? NAN : bits >> 15 ? -size : size;
}

static double to_double(const npy_array *array, uint64_t bits) {
    if (array->kind != 'f') {
        return array->kind == 'i' ? (double)to_signed(bits, array->width) : (double)bits;
    }
    if (array->width == sizeof(double)) {
        double value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    if (array->width == sizeof(float)) {
        uint32_t narrow = (uint32_t)bits;
        float value;
        memcpy(&value, &narrow, sizeof value);
        return value;
    }
    return half_to_double(bits);
}

static void store_exactly(reader *in, const npy_array *array, uint64_t bits, number_array *payoffs,
                          size_t cell) {
    shortest_text print;
    if (array->kind == 'f') {
        print = shortest_decimal(to_double(array, bits), array->width);
    } else if (array->kind == 'i') {
        snprintf(print.text, sizeof print.text, "%" PRId64, to_signed(bits, array->width));
    } else {
        snprintf(print.text, sizeof print.text, "%" PRIu64, bits);
    }
    numbers_set_text(in, payoffs, cell, (text_span){print.text, strlen(print.text)});
}

static bool refuse_cell(reader *in, const npy_array *array, size_t player, size_t cell) {
    size_t row = cell / array->axes[COLUMN].length;
    size_t column = cell % array->axes[COLUMN].length;
    problem_set(in->error, PROBLEM_INVALID_GAME,
                "%c[%zu][%zu] is NaN or infinite. Every payoff must be finite.", "AB"[player], row,
                column);
    return problem_at_pointer(in->error, "/%c/%zu/%zu", "AB"[player], row, column);
}

/* Converts the cells of one row from `column` on, as far as a tile reaches. */
static bool convert_run(reader *in, const npy_array *array, size_t player, size_t row,
                        size_t column, number_array *payoffs) {
    size_t cell = row * array->axes[COLUMN].length + column;
    size_t count =
        array->axes[COLUMN].length - column < TILE ? array->axes[COLUMN].length - column : TILE;
    size_t step = array->axes[COLUMN].stride;
    size_t index =
        player * array->axes[PLAYER].stride + row * array->axes[ROW].stride + column * step;
    for (size_t end = cell + count; cell < end; cell++, index += step) {
        uint64_t bits = load_bits(array, index);
        payoffs->values[cell] = to_double(array, bits);
        if (!isfinite(payoffs->values[cell])) {
            return refuse_cell(in, array, player, cell);
        }
        if (payoffs->exact) {
            store_exactly(in, array, bits, payoffs, cell);
        }
    }
    return reader_spend(in, count * (payoffs->exact ? EXACT_WORK : sizeof(double)));
}

static bool convert_matrix(reader *in, const npy_array *array, size_t player,
                           number_array *payoffs) {
    size_t height = array->axes[COLUMN].stride > array->axes[ROW].stride ? TILE : 1;
    for (size_t top = 0; top < array->axes[ROW].length; top += height) {
        for (size_t column = 0; column < array->axes[COLUMN].length; column += TILE) {
            for (size_t row = top; row < top + height && row < array->axes[ROW].length; row++) {
                if (!convert_run(in, array, player, row, column, payoffs)) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* x · 0 is 0 for a finite x, and NaN for any other. */
static bool all_finite(const double *values, size_t count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < count; i++) {
        sum += values[i] * 0;
    }
    return sum == 0;
}

/* The game points into the body, which nothing writes to. */
static bool borrow_matrix(reader *in, const npy_array *array, size_t player, game_builder *game) {
    size_t cells = array->axes[ROW].length * array->axes[COLUMN].length;
    double *values = (double *)array->data + player * array->axes[PLAYER].stride;
    for (size_t cell = 0; cell < cells; cell += READER_STRIDE) {
        size_t count = cells - cell < READER_STRIDE ? cells - cell : READER_STRIDE;
        if (!reader_spend(in, count * sizeof *values)) {
            return false;
        }
        if (!all_finite(values + cell, count)) {
            while (isfinite(values[cell])) {
                cell++;
            }
            return refuse_cell(in, array, player, cell);
        }
    }
    game->rows = array->axes[ROW].length;
    game->columns = array->axes[COLUMN].length;
    game->payoffs[player].values = values;
    return true;
}

/* Gives the array the axes of a game. */
static bool arrange(reader *in, npy_array *array) {
    const npy_axis *axes = array->axes;
    const npy_axis given[] = {axes[0], axes[1], axes[2]};
    bool stacked = array->rank == 3;
    if ((array->rank != 2 && !stacked) || axes[0].length == 0 || axes[1].length == 0 ||
        (stacked && axes[2].length == 0)) {
        return problem_set(in->error, PROBLEM_INVALID_GAME,
                           "The array has the shape %s. It must be (m, n) for a zero-sum game, or "
                           "(2, m, n) as from numpy.stack([A, B]), with m and n at least 1.",
                           array->shape.text);
    }
    npy_axis players = {1, 0};
    if (stacked) {
        const size_t shape[] = {axes[0].length, axes[1].length, axes[2].length};
        player_axes found = players_find_axes(in, shape, AXES_MATRICES, NULL);
        if (found != AXES_PAIRS) {
            return found == AXES_MATRICES;
        }
        players = given[2];
    }
    array->rank = 3;
    array->axes[PLAYER] = players;
    array->axes[ROW] = given[0];
    array->axes[COLUMN] = given[1];
    return true;
}

static bool read_arranged(reader *in, const npy_array *array, game_builder *game) {
    const npy_axis *axes = array->axes;
    bool is_native = array->kind == 'f' && array->width == sizeof(double) && !array->swapped &&
                     axes[COLUMN].stride == 1 && axes[ROW].stride == axes[COLUMN].length &&
                     (uintptr_t)array->data % alignof(double) == 0;
    bool borrows = is_native && !in->settings->exact;
    bool read = borrows ||
                builder_begin(in, game, axes[ROW].length, axes[COLUMN].length, axes[PLAYER].length);
    for (size_t player = 0; read && player < axes[PLAYER].length; player++) {
        read = borrows ? borrow_matrix(in, array, player, game)
                       : convert_matrix(in, array, player, &game->payoffs[player]);
    }
    return read;
}

/* (k, m, 2) is as likely a batch as a table of pairs, and so is read only with cells=pairs. */
static bool check_pairs_are_meant(reader *in, const npy_array *array) {
    if (array->rank != 3 || array->axes[0].length == 2 || array->axes[2].length != 2 ||
        in->settings->cells) {
        return true;
    }
    reader_propose(in, reading_with(SET_CELLS, "pairs"), NULL, "The last axis may hold pairs.");
    return problem_set(in->error, PROBLEM_INVALID_GAME,
                       "The array has the shape %s, which could be one game of pairs, or many "
                       "games, for which you set `batch`.",
                       array->shape.text);
}

bool npy_read(reader *in, game_builder *game) {
    npy_array array = {0};
    return npy_read_header(in, &array) && check_pairs_are_meant(in, &array) &&
           arrange(in, &array) &&
           builder_admit(in, array.axes[ROW].length, array.axes[COLUMN].length) &&
           npy_check_size(in, &array) && read_arranged(in, &array, game);
}

bool npy_read_slice(reader *in, const npy_array *array, game_builder *game) {
    npy_array arranged = *array;
    return arrange(in, &arranged) && read_arranged(in, &arranged, game);
}
