#include "api/formats/table/totals.h"

#include <math.h>

enum {
    SUM = 1,
    MEAN = 2,
    SUM_OFF_DIAGONAL = 4,
    MEAN_OFF_DIAGONAL = 8,
    LEAST = 16,
    MOST = 32,
    ANY_SUMMARY = 63,
    FEWEST_SUMMED = 2,
    COARSE = 10
};

/* For totals that were printed in full, after a sum in floating point. */
static const double RELATIVE_TOLERANCE = 1e-9;

/* Probabilities are often rounded to whole percents. */
static const double WEIGHT_UNIT = 0.01;

total_columns totals_in_header(reader *in, const table_frame *frame) {
    total_columns found = {.last = {frame->header, NO_CELL}};
    if (!frame->header) {
        return found;
    }
    header_cursor cursor = header_open(in, frame);
    table_cell label;
    for (size_t j = 0; j < frame->width && header_next(&cursor, &label); j++) {
        bool is_total = j > 0 && j + MOST_TOTALS >= frame->width &&
                        word_summary(cell_without_emphasis(label.text)) != SUMMARY_NONE;
        found.count = is_total ? found.count + 1 : 0;
        found.last.cell = label;
    }
    return found;
}

/* A row or a column of one player's payoffs. */
typedef struct {
    const double *first;
    size_t count, stride;
    size_t diagonal; /* its place in the line, or `count` */
} game_line;

/* The summaries of a line that give `total`, which was rounded to a multiple of `unit`. */
static unsigned summaries_giving(game_line line, double total, double unit) {
    double sum = 0;
    double size = 0;
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t k = 0; k < line.count; k++) {
        double value = line.first[k * line.stride];
        sum += value;
        size += fabs(value);
        least = fmin(least, value);
        most = fmax(most, value);
    }
    double count = (double)line.count;
    double rest = line.diagonal < line.count ? sum - line.first[line.diagonal * line.stride] : NAN;
    /* A total with decimals may add up payoffs that were rounded after it. */
    double slack = RELATIVE_TOLERANCE * size + unit / 2;
    double sum_slack = slack + (unit < 1 ? count * unit / 2 : 0);
    return (fabs(sum - total) <= sum_slack ? SUM : 0) |
           (fabs(rest - total) <= sum_slack ? SUM_OFF_DIAGONAL : 0) |
           (fabs(sum / count - total) <= sum_slack / count + slack ? MEAN : 0) |
           (fabs(rest / (count - 1) - total) <= sum_slack / count + slack ? MEAN_OFF_DIAGONAL : 0) |
           (least == total ? LEAST : 0) | (most == total ? MOST : 0);
}

static game_line line_of(const game_builder *game, size_t index, bool is_column) {
    size_t count = is_column ? game->rows : game->columns;
    return (game_line){game->payoffs[0].values + (is_column ? index : index * game->columns), count,
                       is_column ? game->columns : 1, game->rows == game->columns ? index : count};
}

static unsigned summaries_of_cell(const table_survey *seen, text_span text, game_line line) {
    const table_notation *notation = &seen->notation;
    cell_value value;
    double total = 0;
    /* Whole payoffs do not show the decimal mark of their mean. */
    if ((cell_scan(text, notation->separator, notation->notations, &value) != NUMBER_OK &&
         cell_scan(text, notation->separator, READ_COMMA, &value) != NUMBER_OK) ||
        number_to_double(value.written, &total) != NUMBER_OK) {
        return 0;
    }
    const number *written = value.written;
    double unit = written->is_fraction || total == 0 ? 0 : pow(10, written->numerator.exponent);
    unsigned found = summaries_giving(line, total, unit);
    /* A whole number is too coarse to show that it is the mean of small payoffs. */
    return unit >= 1 && fabs(total) < COARSE ? summaries_giving(line, total, 0) : found;
}

static bool is_chart(const game_builder *game) {
    bool same = game->rows > 1 && game->rows == game->columns &&
                game->labels[0].count == game->rows && game->labels[1].count == game->columns;
    for (size_t i = 0; same && i < game->rows; i++) {
        same = span_equals(game->labels[0].names[i], game->labels[1].names[i]);
    }
    return same;
}

bool totals_are_borne_out(reader *in, const table_frame *frame, const table_survey *seen,
                          const game_builder *game) {
    unsigned of_columns[MOST_TOTALS] = {ANY_SUMMARY, ANY_SUMMARY, ANY_SUMMARY};
    /* One number, or the total of one, shows little. */
    bool hold = game->rows >= FEWEST_SUMMED && game->columns >= FEWEST_SUMMED;
    hold |= game->rows * game->columns > 1 && seen->total_rows > 0 && game->columns < frame->width;
    hold |= seen->total_rows > 0 && word_summary(seen->last_labels[0].cell.text) == SUMMARY_SURELY;
    const char *caption = NULL;
    table_cursor cursor = table_cursor_at(in, frame->body, frame->separator);
    for (size_t i = 0;
         i < game->rows + seen->total_rows && frame_next_row(frame, &cursor, &caption); i++) {
        size_t left = frame_read_margin(frame, &cursor, 0).left;
        unsigned of_row = ANY_SUMMARY;
        for (table_cell cell; table_next_cell(&cursor, &cell);) {
            size_t j = frame_column(frame, i < game->rows ? i : SIZE_MAX, left, &cell);
            if (i >= game->rows && j < game->columns) {
                of_row &= summaries_of_cell(seen, cell.text, line_of(game, j, true));
            } else if (i < game->rows && j >= game->columns && j < frame->width) {
                unsigned *of_column = &of_columns[j - game->columns];
                *of_column &= summaries_of_cell(seen, cell.text, line_of(game, i, false));
                hold &= *of_column != 0;
            }
        }
        hold &= of_row != 0;
    }
    return hold || (is_chart(game) &&
                    (seen->total_rows == 0 || game->columns == frame->width || seen->diagonal.row));
}

static bool sums_up(const game_builder *game, bool in_row, bool is_first) {
    size_t lines = in_row ? game->columns : game->rows;
    unsigned found = SUM | MEAN;
    bool has_size = false;
    for (size_t k = 0; found && k < lines; k++) {
        game_line line = line_of(game, k, in_row);
        if (--line.count < FEWEST_SUMMED) {
            return false;
        }
        double total = line.first[is_first ? 0 : line.count * line.stride];
        line.first += is_first ? line.stride : 0;
        found &= summaries_giving(line, total, 0);
        has_size |= total != 0 && total != *line.first;
    }
    return found && has_size && lines > 1;
}

bool totals_hide_in(const game_builder *game, bool in_row) {
    return sums_up(game, in_row, false);
}

bool totals_lead(const game_builder *game, bool in_row, summary_kind label) {
    game_builder rest = *game;
    rest.labels[!in_row].names++;
    rest.labels[!in_row].count--;
    *(in_row ? &rest.rows : &rest.columns) -= 1;
    /* An action `Average` may well lie half way between `Good` and `Bad`. */
    bool is_telling =
        label == SUMMARY_SURELY || (rest.rows > FEWEST_SUMMED && rest.columns > FEWEST_SUMMED);
    return (is_telling && sums_up(game, in_row, true)) || is_chart(&rest);
}

bool totals_lead_as_weights(const game_builder *game, bool in_row) {
    game_line line = line_of(game, 0, !in_row);
    bool are_weights = line.count > 1;
    for (size_t k = 0; k < line.count; k++) {
        are_weights &= line.first[k * line.stride] >= 0;
    }
    return are_weights && (summaries_giving(line, 1, WEIGHT_UNIT) & SUM);
}

static void remove_margins(game_builder *game, bool row, bool column, bool are_first) {
    size_t stride = game->columns;
    size_t skipped = are_first ? row * stride + column : 0;
    game->rows -= row;
    game->columns -= column;
    for (size_t player = 0; player < 2; player++) {
        number_array *payoffs = &game->payoffs[player];
        for (size_t k = 0; payoffs->values && k < game->rows * game->columns; k++) {
            numbers_copy(payoffs, k, payoffs,
                         skipped + k / game->columns * stride + k % game->columns);
        }
        if (game->labels[player].count > 0 && (player == 0 ? row : column)) {
            game->labels[player].count--;
            game->labels[player].names += are_first;
        }
    }
}

void totals_remove(game_builder *game, bool row, bool column) {
    remove_margins(game, row, column, false);
}

void totals_remove_first(game_builder *game, bool row, bool column) {
    remove_margins(game, row, column, true);
}
