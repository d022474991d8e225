#include "api/formats/literal/variable.h"

#include "api/formats/base/readings.h"
#include "api/formats/literal/display.h"

/* ---- Parsing ---- */

/* Rows that were printed one by one have no brackets around them all. */
static bool read_more_rows(literal_parser *parser, literal_shape *shape) {
    reader *in = parser->in;
    const char *start = in->at;
    size_t rows = 1;
    for (;; rows++) {
        const char *end = in->at;
        reader_accept(in, ',');
        bool is_below = token_skip_white(parser);
        const char *place = in->at;
        if (!is_below || reader_peek(in) != '[') {
            in->at = end;
            break;
        }
        literal_shape row;
        if (!literal_read_value(parser, &row) || !literal_check_alike(in, place, shape, &row)) {
            return false;
        }
    }
    shape->is_row = rows == 1;
    return rows == 1 || literal_stack(in, start, rows, shape);
}

static bool parse(literal_parser *parser, bool is_display, literal_shape *shape) {
    parser->count = 0;
    if (is_display) {
        return display_read(parser, shape);
    }
    return literal_read_value(parser, shape) &&
           (!shape->is_row || shape->notation != WRITTEN_SQUARE || read_more_rows(parser, shape));
}

bool variable_measure(literal_parser *parser, literal_variable *variable) {
    variable->start = parser->in->at;
    variable->is_transcript = parser->is_transcript;
    variable->shape = (literal_shape){0};
    return parse(parser, variable->is_display, &variable->shape);
}

/* ---- Arranging ---- */

/* Where each payoff lies among the numbers, in the order in which they are written. */
typedef struct {
    size_t rows, columns, matrices;
    size_t row_step, column_step, player_step;
} arrangement;

static arrangement as_pairs(size_t rows, size_t columns) {
    return (arrangement){rows, columns, 2, 2 * columns, 2, 1};
}

static arrangement as_matrices(size_t matrices, size_t rows, size_t columns) {
    return (arrangement){rows, columns, matrices, columns, 1, rows * columns};
}

static bool arrange_vector(reader *in, const literal_variable *variable, arrangement *found) {
    const literal_shape *shape = &variable->shape;
    if (shape->notation != WRITTEN_SQUARE || (shape->has_commas && variable->name.size == 0)) {
        return reader_fail(in, variable->start, PROBLEM_INVALID_GAME,
                           "This is a vector. A matrix of one row is written [[3, -1]].");
    }
    if (!in->settings->format && !reader_has_line_end(in)) {
        reader_propose(in, reading_with(SET_FORMAT, "literal"), NULL, "It may have one row.");
        return reader_fail(in, variable->start, PROBLEM_MALFORMED_BODY,
                           "The matrix has one row, and the body no line end. curl -d strips line "
                           "ends and so glues rows together: use --data-binary @file.");
    }
    *found = as_matrices(1, 1, shape->lengths[0]);
    return true;
}

static arrangement arrange_matrix(reader *in, const literal_variable *variable) {
    const literal_shape *shape = &variable->shape;
    size_t rows = shape->lengths[0];
    size_t columns = shape->lengths[1];
    if (shape->by_columns) {
        return (arrangement){rows, columns, 1, 1, rows, 0};
    }
    if (shape->is_row && shape->axes == AXES_PAIRS && columns == 2) {
        in->heeded |= INPUT_CELLS;
        if (option_is(in->settings->cells, "pairs")) {
            return as_pairs(1, rows);
        }
        reader_propose(in, reading_with(SET_CELLS, "pairs"), variable->start,
                       "Each tuple was read as a row, but they could be one row of pairs.");
    }
    return as_matrices(1, rows, columns);
}

static bool arrange_stack(reader *in, const literal_variable *variable, arrangement *found) {
    const size_t *lengths = variable->shape.lengths;
    player_axes axes = variable->shape.axes;
    if (axes == AXES_UNKNOWN || in->settings->cells || lengths[axes == AXES_PAIRS ? 2 : 0] != 2) {
        axes = players_find_axes(in, lengths, AXES_UNKNOWN, variable->start);
    }
    *found = axes == AXES_PAIRS ? as_pairs(lengths[0], lengths[1])
                                : as_matrices(2, lengths[1], lengths[2]);
    return axes != AXES_UNKNOWN;
}

static bool arrange(reader *in, const literal_variable *variable, arrangement *found) {
    if (variable->shape.rank == 2) {
        *found = arrange_matrix(in, variable);
        return true;
    }
    return variable->shape.rank == 3 ? arrange_stack(in, variable, found)
                                     : arrange_vector(in, variable, found);
}

/* ---- Storing ---- */

static bool place_payoffs(reader *in, const number_array *numbers, const arrangement *order,
                          game_builder *game) {
    if (order->matrices == 1 && order->column_step == 1) {
        *game = (game_builder){order->rows, order->columns, .payoffs = {*numbers}};
        return true;
    }
    bool placed = builder_begin(in, game, order->rows, order->columns, order->matrices);
    for (size_t player = 0; player < order->matrices; player++) {
        for (size_t i = 0; placed && i < order->rows; i++) {
            size_t first = player * order->player_step + i * order->row_step;
            for (size_t j = 0; j < order->columns; j++) {
                numbers_copy(&game->payoffs[player], i * order->columns + j, numbers,
                             first + j * order->column_step);
            }
            placed = reader_spend(in, order->columns);
        }
    }
    return placed;
}

static bool place_labels(reader *in, const buffer *written, size_t needed, label_list *labels) {
    const text_span *names = (const text_span *)(const void *)written->bytes;
    size_t count = written->size / sizeof *names;
    if (count == 0) {
        return true;
    }
    if (count != needed) {
        return reader_fail(in, names->bytes, PROBLEM_INVALID_GAME,
                           "There are %zu labels here for %zu actions.", count, needed);
    }
    bool placed = labels_allocate(in, labels, count);
    for (size_t i = 0; placed && i < count; i++) {
        placed = labels_set(in, labels, i, names[i], '\\') || reader_locate(in, names[i].bytes, 0);
    }
    return placed;
}

bool variable_store(reader *in, const literal_variable *variable, game_builder *game) {
    arrangement order = {0};
    number_array numbers;
    if (!arrange(in, variable, &order) || !builder_admit(in, order.rows, order.columns) ||
        !numbers_allocate(in, &numbers, order.matrices * order.rows * order.columns)) {
        return false;
    }
    const buffer empty = {.limits = in->settings->limits};
    literal_parser parser = {.in = in,
                             .numbers = &numbers,
                             .labels = {empty, empty},
                             .is_transcript = variable->is_transcript};
    literal_shape shape = variable->shape;
    in->at = variable->start;
    bool stored = parse(&parser, variable->is_display, &shape) && in->halt == SADDLE_OK &&
                  place_payoffs(in, &numbers, &order, game) &&
                  place_labels(in, &parser.labels[0], order.rows, &game->labels[0]) &&
                  place_labels(in, &parser.labels[1], order.columns, &game->labels[1]);
    buffer_clear(&parser.labels[0]);
    buffer_clear(&parser.labels[1]);
    return stored;
}
