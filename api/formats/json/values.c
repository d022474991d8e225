#include "api/formats/json/values.h"

#include "api/formats/json/segments.h"
#include "api/text/shortest.h"

#include <string.h>

bool json_point_at(reader *in, const json_member *member, const size_t *path, size_t depth) {
    problem *error = in->error;
    error->pointer[0] = '\0';
    if (member->name[0]) {
        problem_at_field(error, member->name);
    }
    for (size_t i = 0; i < depth; i++) {
        problem_at_pointer(error, "%s/%zu", error->pointer, path[i]);
    }
    return false;
}

static bool open_array(reader *in, const char *what) {
    if (json_accept(in, '[')) {
        return true;
    }
    if (in->at == in->end || *in->at == ',' || *in->at == ']' || *in->at == '}') {
        return json_unexpected(in, what);
    }
    return reader_fail(in, in->at, PROBLEM_INVALID_GAME, "This must be %s.", what);
}

/* ---- Numbers ---- */

static number_status store_json_number(reader *in, number_array *array, size_t index,
                                       const json_item *item) {
    /* Only the text tells 0 from an underflow, and only number_scan drops the sign of -0. */
    bool needs_text =
        item->number == 0 && (item->text.size > strlen("0.0") || *item->text.bytes == '-');
    if (!array->exact && !needs_text && item->text.size <= NUMBER_MOST_DIGITS) {
        array->values[index] = item->number;
        return NUMBER_OK;
    }
    number written;
    shortest_text meant;
    number_status status = number_scan(item->text.bytes, item->text.size, 0, &written);
    if (status == NUMBER_OK && array->exact && item->number != 0) {
        status = shortest_for_json(item->number, &written, &meant);
    }
    return status == NUMBER_OK ? numbers_set(in, array, index, &written) : status;
}

bool json_store_number(reader *in, number_array *array, size_t index, const json_item *item) {
    number_status status = NUMBER_MALFORMED;
    if (item->is_number) {
        status = store_json_number(in, array, index, item);
    } else if (item->string.bytes) {
        status = numbers_set_text(in, array, index, span_trim(item->string));
    }
    if (status != NUMBER_OK) {
        numbers_refuse(in, item->text, status);
        return reader_locate(in, item->text.bytes, 0);
    }
    return true;
}

static bool visit_number(reader *in, const json_item *item, void *numbers) {
    return json_store_number(in, numbers, item->index, item);
}

bool json_read_numbers(reader *in, const json_member *member, number_array *numbers,
                       size_t *count) {
    in->at = member->value.bytes;
    if (!open_array(in, "an array of numbers")) {
        return json_point_at(in, member, NULL, 0);
    }
    return builder_admit(in, 1, member->commas + 1) &&
           numbers_allocate(in, numbers, member->commas + 1) &&
           (json_decode_array(in, visit_number, numbers, count) ||
            json_point_at(in, member, count, 1));
}

/* ---- Matrices ---- */

typedef struct {
    number_array *payoffs; /* two of them for pairs */
    bool pairs;
    size_t cells;   /* in the rows that are complete */
    size_t path[3]; /* the row, the column and the player being read */
    size_t depth;   /* how many of those an error concerns */
} matrix_reading;

static bool visit_entry(reader *in, const json_item *item, void *context) {
    matrix_reading *matrix = context;
    return json_store_number(in, matrix->payoffs, matrix->cells + item->index, item);
}

static bool read_entries(reader *in, matrix_reading *matrix) {
    return json_decode_array(in, visit_entry, matrix, &matrix->path[1]) ||
           (reader_peek(in) == '[' &&
            reader_explain(in, "", " A matrix of [a, b] pairs goes in the field `payoffs`."));
}

static bool visit_half(reader *in, const json_item *item, void *context) {
    matrix_reading *matrix = context;
    return item->index >= 2 || json_store_number(in, &matrix->payoffs[item->index],
                                                 matrix->cells + matrix->path[1], item);
}

static bool read_pair(reader *in, matrix_reading *matrix) {
    if (!open_array(in, "a pair [a, b]; a matrix of single numbers goes in the field `A`")) {
        return false;
    }
    const char *start = in->at - 1;
    if (!json_decode_array(in, visit_half, matrix, &matrix->path[2])) {
        matrix->depth = 3;
        return false;
    }
    return matrix->path[2] == 2 ||
           reader_fail(in, start, PROBLEM_INVALID_GAME,
                       "A cell must be a pair [a, b], but this one has length %zu. Two whole "
                       "matrices go in the fields `A` and `B`.",
                       matrix->path[2]);
}

static bool read_pairs(reader *in, matrix_reading *matrix) {
    matrix->path[1] = 0;
    if (json_accept(in, ']')) {
        return true;
    }
    do {
        if (!read_pair(in, matrix)) {
            return false;
        }
        matrix->path[1]++;
    } while (json_accept(in, ','));
    return json_accept(in, ']') || json_unexpected(in, "`,` or `]`");
}

static bool explain_row(reader *in) {
    return (reader_peek(in) == '{' || reader_peek(in) == '"') &&
           reader_explain(in, "",
                          " For many games, set `batch`. From PowerShell, use ConvertTo-Json "
                          "-InputObject with -Depth 4.");
}

static bool read_row(reader *in, matrix_reading *matrix, game_builder *game) {
    matrix->depth = 1;
    if (!open_array(in, "a row, such as [3, -1]; a matrix of one row is written [[3, -1]]")) {
        return explain_row(in);
    }
    const char *start = in->at - 1;
    matrix->depth = 2;
    if (!(matrix->pairs ? read_pairs(in, matrix) : read_entries(in, matrix))) {
        return false;
    }
    matrix->depth = 1;
    size_t length = matrix->path[1];
    if (length == 0) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "This row is empty. A game needs at least one column.");
    }
    if (game->columns > 0 && length != game->columns) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "This row has length %zu, but %s length %zu. All rows must be equally "
                           "long.",
                           length, game->rows ? "the rows of A have" : "the first row has",
                           game->columns);
    }
    game->columns = length;
    matrix->cells += length;
    return true;
}

static bool read_rows(reader *in, matrix_reading *matrix, game_builder *game) {
    const char *start = in->at;
    if (!open_array(in, "a matrix: an array of rows, such as [[3, -1], [-2, 1]]")) {
        return false;
    }
    if (json_accept(in, ']')) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "The matrix is empty. A game needs at least one row.");
    }
    do {
        if (!read_row(in, matrix, game)) {
            return false;
        }
        matrix->path[0]++;
    } while (json_accept(in, ','));
    matrix->depth = 0;
    if (!json_accept(in, ']')) {
        return json_unexpected(in, "`,` or `]`");
    }
    if (game->rows > 0 && matrix->path[0] != game->rows) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "B is %zu by %zu, but A is %zu by %zu. They must have the same shape.",
                           matrix->path[0], game->columns, game->rows, game->columns);
    }
    game->rows = matrix->path[0];
    return true;
}

bool json_read_matrix(reader *in, const json_member *member, size_t player, bool pairs,
                      game_builder *game) {
    /* Each entry but the first follows a comma, so this many always have room. */
    size_t cells = pairs ? member->commas / 2 + 1 : member->commas + 1;
    matrix_reading matrix = {.payoffs = &game->payoffs[player], .pairs = pairs};
    if (!builder_admit(in, 1, cells) || !numbers_allocate(in, matrix.payoffs, cells) ||
        (pairs && !numbers_allocate(in, matrix.payoffs + 1, cells))) {
        return false;
    }
    if (json_decode_segments(in, member, pairs, matrix.payoffs, game)) {
        return true;
    }
    in->at = member->value.bytes;
    return read_rows(in, &matrix, game) || json_point_at(in, member, matrix.path, matrix.depth);
}

/* ---- Labels ---- */

/* A number serves as a label as it is written, since pandas and R number their rows. */
static bool visit_label(reader *in, const json_item *item, void *labels) {
    if (!item->is_number && !item->string.bytes) {
        return reader_fail(in, item->text.bytes, PROBLEM_INVALID_GAME, "A label must be a string.");
    }
    return labels_set(in, labels, item->index, item->is_number ? item->text : item->string, '\0') ||
           reader_locate(in, item->text.bytes, 0);
}

bool json_read_labels(reader *in, const json_member *member, size_t player, game_builder *game) {
    size_t needed = player == 0 ? game->rows : game->columns;
    in->at = member->value.bytes;
    if (!open_array(in, "an array of strings")) {
        return json_point_at(in, member, NULL, 0);
    }
    size_t count = json_accept(in, ']') ? 0 : member->commas + 1;
    if (count != needed) {
        reader_fail(in, member->value.bytes, PROBLEM_INVALID_GAME,
                    "`%s` needs one label for each %s, which makes %zu, but it has %zu.",
                    member->name, player == 0 ? "row" : "column", needed, count);
        return json_point_at(in, member, NULL, 0);
    }
    return labels_allocate(in, &game->labels[player], count) &&
           (json_decode_array(in, visit_label, &game->labels[player], &count) ||
            json_point_at(in, member, &count, 1));
}
