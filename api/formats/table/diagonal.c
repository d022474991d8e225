#include "api/formats/table/diagonal.h"

#include "api/formats/base/notes.h"
#include "api/text/decimal.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Each of four payoffs was rounded once, and so were their two sums. */
static const double ROUNDING = 4 * DBL_EPSILON;

static bool sums_differ(const number_array *payoffs, size_t side, size_t i, size_t j) {
    const size_t at[] = {1, side, i * side + j, j * side + i};
    if (payoffs->exact) {
        mpq_t first;
        mpq_t other;
        mpq_inits(first, other, NULL);
        mpq_add(first, payoffs->exact + at[0], payoffs->exact + at[1]);
        mpq_add(other, payoffs->exact + at[2], payoffs->exact + at[3]);
        bool differ = !mpq_equal(first, other);
        mpq_clears(first, other, NULL);
        return differ;
    }
    double difference = 0;
    double size = 0;
    for (size_t k = 0; k < 4; k++) {
        double half = payoffs->values[at[k]] / 2;
        difference += k < 2 ? half : -half;
        size = fmax(size, fabs(half));
    }
    return !(fabs(difference) <= ROUNDING * size);
}

static bool check_constant(reader *in, const table_survey *seen, const number_array *payoffs) {
    size_t side = seen->rows;
    for (size_t i = 0; i < side; i++) {
        for (size_t j = 0; j < i && reader_spend(in, NUMBER_MOST_DIGITS / 16); j++) {
            if (sums_differ(payoffs, side, i, j)) {
                return table_fail(in, seen->diagonal.row, seen->diagonal.cell.column,
                                  "The diagonal is blank, and the payoffs do not show what belongs "
                                  "there: those of actions 1 and 2 against each other add up to "
                                  "another sum than those of %zu and %zu. Fill it in, or give its "
                                  "payoff as the option `diagonal`.",
                                  j + 1, i + 1);
            }
        }
    }
    return true;
}

/* Exactly, so that 55% and 45% give 1/2 and not a neighbour of it. */
static number_status set_mean(reader *in, const number *first, const number *second,
                              number_array *payoffs, size_t index) {
    mpq_t sum;
    mpq_t other;
    mpq_inits(sum, other, NULL);
    number_to_exact(first, sum);
    number_to_exact(second, other);
    mpq_add(sum, sum, other);
    mpq_div_2exp(sum, sum, 1);
    char text[NUMBER_MOST_BYTES];
    size_t size = (size_t)gmp_snprintf(text, sizeof text, "%Qd", sum);
    mpq_clears(sum, other, NULL);
    return size < sizeof text ? numbers_set_text(in, payoffs, index, (text_span){text, size})
                              : NUMBER_TOO_LONG;
}

static bool set_given(reader *in, const table_survey *seen, number_array *payoffs, size_t index) {
    text_span text = {in->settings->diagonal, strlen(in->settings->diagonal)};
    cell_value value;
    number_status status = cell_scan(text, ',', READ_POINT, &value);
    status = status == NUMBER_OK ? numbers_set(in, payoffs, index, value.written) : status;
    if (status != NUMBER_OK) {
        problem_set(in->error, PROBLEM_INVALID_OPTION, "`diagonal` %s.", number_complaint(status));
    } else if (seen->notation.unit == '%' && !value.dress.unit &&
               fabs(payoffs->values[index]) > 1) {
        problem_set(in->error, PROBLEM_INVALID_OPTION,
                    "The payoffs are percentages, and `diagonal` is not. Write one half as 0.5, or "
                    "as 50%% (50%%25 in a URL).");
    } else {
        return true;
    }
    return problem_at_field(in->error, "diagonal");
}

bool diagonal_fill(reader *in, const table_survey *seen, const cell_value mirrored[2],
                   game_builder *game) {
    size_t step = game->columns + 1;
    size_t first = 0;
    while (!isnan(game->payoffs[0].values[first])) {
        first += step;
    }
    char texts[2][DECIMAL_SIZE] = {""};
    for (size_t player = 0; player < 2 && game->payoffs[player].values; player++) {
        number_array *payoffs = &game->payoffs[player];
        if (in->settings->diagonal ? !set_given(in, seen, payoffs, first)
                                   : !check_constant(in, seen, payoffs)) {
            return false;
        }
        if (!in->settings->diagonal &&
            set_mean(in, &mirrored[0].written[player], &mirrored[1].written[player], payoffs,
                     first) != NUMBER_OK) {
            return table_fail(in, seen->diagonal.row, seen->diagonal.cell.column,
                              "The payoff of the blank diagonal is beyond the limits of a number.");
        }
        for (size_t k = first + step; k < game->rows * game->columns; k += step) {
            if (isnan(payoffs->values[k])) {
                numbers_copy(payoffs, k, payoffs, first);
            }
        }
        decimal_print(payoffs->values[first], texts[player]);
    }
    reader_note(in, seen->diagonal.row, "diagonal",
                "The blank diagonal was filled with %s%s%s, %s.", texts[0],
                *texts[1] ? " and " : "", texts[1],
                in->settings->diagonal ? "as the option says" : "half the sum of mirrored cells");
    return true;
}
