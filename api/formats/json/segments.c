#include "api/formats/json/segments.h"

#include "api/formats/json/piece.h"
#include "api/formats/json/values.h"

#include <stdatomic.h>

enum {
    SEGMENT_BYTES = 1 << 15, /* about a millisecond of decoding */
    LEAST_SEGMENTS = 4       /* below which threads do not pay */
};

typedef struct {
    text_span text;    /* from a comma, or the matrix's start, up to another or to its end */
    size_t first, end; /* its entries, counted through the whole matrix */
    saddle_status halt;
} segment;

typedef struct {
    const input_settings *settings;
    number_array *payoffs;
    bool pairs;
    size_t entries, row_length;
    segment *segments;
    atomic_bool failed;
} matrix_plan;

typedef struct {
    const matrix_plan *plan;
    size_t first, end;
    size_t next_row; /* the entry with which it starts */
} segment_cursor;

/* How many arrays begin just before an entry, which is as many as end after the one before it. */
static size_t brackets_before(segment_cursor *cursor, size_t entry) {
    const matrix_plan *plan = cursor->plan;
    bool starts_row = entry == cursor->next_row;
    cursor->next_row += starts_row ? plan->row_length : 0;
    return (size_t)(plan->pairs && entry % 2 == 0) + starts_row +
           (entry == 0 || entry == plan->entries);
}

static bool accept_brackets(reader *in, char bracket, size_t count) {
    while (count > 0 && json_accept(in, bracket)) {
        count--;
    }
    return count == 0;
}

static bool pass_punctuation(reader *in, size_t index, void *context) {
    segment_cursor *cursor = context;
    size_t entry = cursor->first + index;
    size_t brackets = brackets_before(cursor, entry);
    return (index == 0 || accept_brackets(in, ']', brackets)) &&
           (entry == cursor->end ||
            ((entry == 0 || json_accept(in, ',')) && accept_brackets(in, '[', brackets)));
}

static bool visit_entry(reader *in, const json_item *item, void *context) {
    const segment_cursor *cursor = context;
    const matrix_plan *plan = cursor->plan;
    size_t entry = cursor->first + item->index;
    return plan->pairs ? json_store_number(in, &plan->payoffs[entry % 2], entry / 2, item)
                       : json_store_number(in, plan->payoffs, entry, item);
}

static bool decode_segment(reader *in, const matrix_plan *plan, const segment *part) {
    size_t rows_begun = (part->first + plan->row_length - 1) / plan->row_length;
    segment_cursor cursor = {plan, part->first, part->end, rows_begun * plan->row_length};
    reader_open(in, part->text);
    return json_decode_run(in, part->end - part->first, pass_punctuation, visit_entry, &cursor) &&
           json_expect_end(in);
}

/* Only exact numbers need memory, and those are not decoded here. */
static void decode_on_any_thread(void *argument, size_t index) {
    matrix_plan *plan = argument;
    if (plan->failed) {
        return;
    }
    problem ignored;
    reader in = {.settings = plan->settings, .error = &ignored, .is_silent = true};
    if (!reader_check(&in) || !decode_segment(&in, plan, &plan->segments[index])) {
        plan->failed = true;
    }
    plan->segments[index].halt = in.halt;
}

static void count_on_any_thread(void *argument, size_t index) {
    segment *part = &((matrix_plan *)argument)->segments[index];
    uint32_t commas = 0;
#pragma omp simd reduction(+ : commas)
    for (size_t i = 0; i < part->text.size; i++) {
        commas += part->text.bytes[i] == ',';
    }
    part->end = commas;
}

/* Returns the number of segments, or 0 if a stretch with no comma is too long for one. */
static size_t cut_at_commas(text_span text, segment *segments) {
    size_t count = 0;
    for (const char *at = text.bytes, *end = at + text.size; at < end; count++) {
        const char *cut =
            end - at > 2L * SEGMENT_BYTES ? memchr(at + SEGMENT_BYTES, ',', SEGMENT_BYTES) : end;
        if (!cut) {
            return 0;
        }
        segments[count] = (segment){.text = span_between(at, cut)};
        at = cut;
    }
    return count;
}

static bool decode_side_by_side(reader *in, matrix_plan *plan, size_t count) {
    const saddle_parallel *parallel = &in->settings->parallel;
    parallel->run(parallel->context, count, count_on_any_thread, plan);
    for (size_t i = 0; i < count; i++) {
        plan->segments[i].first = i > 0 ? plan->segments[i - 1].end : 0;
        plan->segments[i].end += i > 0 ? plan->segments[i].first : 1;
    }
    if (plan->segments[count - 1].end != plan->entries) {
        return false; /* a string holds a comma */
    }
    parallel->run(parallel->context, count, decode_on_any_thread, plan);
    for (size_t i = 0; i < count && in->halt == SADDLE_OK; i++) {
        in->halt = plan->segments[i].halt;
    }
    return reader_check(in) && !plan->failed;
}

static bool decode_planned(reader *in, matrix_plan *plan, text_span text) {
    size_t most = text.size / SEGMENT_BYTES;
    if (in->settings->parallel.run && !in->settings->exact && most >= LEAST_SEGMENTS) {
        plan->segments = reader_take(in, most + 1, sizeof *plan->segments);
    }
    size_t count = plan->segments ? cut_at_commas(text, plan->segments) : 0;
    return count > 0 ? decode_side_by_side(in, plan, count)
                     : decode_segment(in, plan, &(segment){.text = text, .end = plan->entries});
}

static bool decode_matrix(reader *in, const json_member *matrix, matrix_plan *plan,
                          game_builder *game) {
    json_member row;
    reader_open(in, matrix->value);
    if (!json_accept(in, '[')) {
        return false;
    }
    reader_skip(in, CHAR_WHITE);
    if (!json_skip_value(in, true, &row)) {
        return false;
    }
    plan->row_length = row.commas + 1;
    size_t rows = plan->entries / plan->row_length;
    size_t columns = plan->row_length >> plan->pairs;
    if ((rows * columns) << plan->pairs != plan->entries ||
        (game->rows > 0 && (rows != game->rows || columns != game->columns)) ||
        !decode_planned(in, plan, matrix->value)) {
        return false;
    }
    game->rows = rows;
    game->columns = columns;
    return true;
}

bool json_decode_segments(reader *in, const json_member *matrix, bool pairs, number_array *payoffs,
                          game_builder *game) {
    matrix_plan plan = {.settings = in->settings,
                        .payoffs = payoffs,
                        .pairs = pairs,
                        .entries = matrix->commas + 1};
    problem ignored;
    reader quiet = *in;
    quiet.error = &ignored;
    quiet.is_silent = true;
    bool decoded = decode_matrix(&quiet, matrix, &plan, game);
    in->work = quiet.work;
    in->halt = quiet.halt;
    return decoded;
}
