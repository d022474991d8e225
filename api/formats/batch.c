#include "api/formats/batch.h"

#include "api/formats/archive/gzip.h"
#include "api/formats/base/charset.h"
#include "api/formats/base/encoding.h"
#include "api/formats/base/parameter.h"
#include "api/formats/document.h"
#include "api/formats/json/piece.h"
#include "api/formats/multipart.h"

struct batch_state {
    region memory;
    npy_array array; /* if it has data */
    buffer entries;  /* otherwise, of text_span */
    text_span bytes;
};

/* ---- JSON ---- */

static bool add_entry(reader *in, buffer *entries, text_span text) {
    return builder_admit(in, 1, entries->size / sizeof text + 1) &&
           (buffer_append(entries, &text, sizeof text) || reader_out_of_memory(in));
}

/* Only brackets of the outermost kind are matched, so that a matrix which lacks one spoils no other
 * entry. False if the text ends first. */
static bool skip_entry(reader *in) {
    char open = reader_peek(in);
    if (open != '{' && open != '[') {
        text_span scalar;
        return json_take_scalar(in, &scalar);
    }
    char close = open == '{' ? '}' : ']';
    size_t depth = 0;
    do {
        reader_seek(in, CHAR_QUOTE | CHAR_BRACKET);
        if (reader_peek(in) == '"') {
            reader_skip_string(in);
        } else if (in->at < in->end) {
            depth += *in->at == open;
            depth -= *in->at++ == close;
        }
    } while (depth > 0 && in->at < in->end);
    return depth == 0;
}

static bool take_entry(reader *in, buffer *entries) {
    const char *start = reader_skip(in, CHAR_WHITE).bytes;
    return (skip_entry(in) || json_unexpected(in, "a whole game")) &&
           add_entry(in, entries, span_trim(span_between(start, in->at)));
}

static bool split_array(reader *in, buffer *entries) {
    json_accept(in, '[');
    if (!json_accept(in, ']')) {
        do {
            if (!take_entry(in, entries)) {
                return false;
            }
        } while (json_accept(in, ','));
        if (!json_accept(in, ']')) {
            return json_unexpected(in, "`,` or `]`");
        }
    }
    return json_expect_end(in);
}

/* Values that each take several lines, as jq prints them. */
static bool split_stream(reader *in, buffer *entries) {
    for (; in->at < in->end; reader_skip(in, CHAR_WHITE)) {
        if (!take_entry(in, entries)) {
            return false;
        }
    }
    return true;
}

static text_span take_line(reader *in) {
    const char *start = in->at;
    const char *end = NULL;
    while (!end && in->at < in->end) {
        size_t size = (size_t)(reader_stride_end(in) - in->at);
        end = memchr(in->at, '\n', size);
        size = end ? (size_t)(end - in->at) + 1 : size;
        in->at += size;
        reader_spend(in, size);
    }
    return span_trim(span_between(start, in->at));
}

static bool split_lines(reader *in, buffer *entries) {
    for (; in->at < in->end; reader_skip(in, CHAR_WHITE)) {
        if (!add_entry(in, entries, take_line(in))) {
            return false;
        }
    }
    return true;
}

/* A line may hold a bare matrix, which starts with brackets too. */
static bool is_array_of_games(reader in) {
    const char *start = in.at;
    size_t depth = 0;
    while (depth < 3 && json_accept(&in, '[')) {
        depth++;
    }
    if (depth == 0 || depth == 2) {
        return false;
    }
    in.at = start;
    text_span line = take_line(&in);
    reader_skip(&in, CHAR_WHITE);
    if (in.at == in.end) {
        return true;
    }
    reader_open(&in, line);
    return !skip_entry(&in);
}

/* A first line that is only cut short is followed by another object, and not by its own members. */
static bool is_stream(reader in) {
    text_span line = take_line(&in);
    return span_starts_with(line, "{") && line.bytes[line.size - 1] != '}' && json_accept(&in, '"');
}

/* Stray bytes are left for the entry that holds them to refuse. */
static bool convert_text(reader *in) {
    static const char *const AS_IT_IS[] = {"", "utf-8", NULL};
    text_span charset = content_type_parameter(in->settings, "charset");
    if (!span_is_any(charset, AS_IT_IS) || encoding_unit_size(reader_rest(in)) > 1) {
        return charset_to_utf8(in, charset);
    }
    reader_accept_text(in, "\uFEFF");
    reader_open(in, reader_rest(in));
    return true;
}

static bool split_text(reader *in, buffer *entries) {
    if (!format_check_supported(in) || !convert_text(in)) {
        return false;
    }
    reader_skip(in, CHAR_WHITE);
    if (!memchr(in->at, '{', reader_rest(in).size) && reader_peek(in) != '[') {
        return reader_fail(in, in->at, PROBLEM_MALFORMED_BODY,
                           "A batch is a JSON array of games, JSON Lines, or a .npy of shape (k, "
                           "m, n) or (k, 2, m, n). For one game, leave out `batch`.");
    }
    if (is_array_of_games(reader_ahead(in))) {
        return split_array(in, entries);
    }
    return is_stream(reader_ahead(in)) ? split_stream(in, entries) : split_lines(in, entries);
}

/* ---- Arrays ---- */

static bool open_array(reader *in, npy_array *array) {
    if (!npy_read_header(in, array)) {
        return false;
    }
    const npy_axis *axes = array->axes;
    size_t rank = array->rank;
    if (!(rank == 3 || (rank == 4 && axes[1].length == 2)) || axes[rank - 2].length == 0 ||
        axes[rank - 1].length == 0) {
        return problem_set(in->error, PROBLEM_INVALID_GAME,
                           "The array has the shape %s. For a batch of k games it must be (k, m, "
                           "n) or (k, 2, m, n), with m and n at least 1.",
                           array->shape.text);
    }
    return builder_admit(in, axes[rank - 2].length, axes[rank - 1].length) &&
           builder_admit(in, axes[0].length, axes[rank - 2].length * axes[rank - 1].length) &&
           npy_check_size(in, array);
}

/* ---- Batches ---- */

static bool split(reader *in, struct batch_state *state) {
    multipart form;
    if (!gzip_open_body(in) || !gzip_open_file(in)) {
        return false;
    }
    if (multipart_begin(in, &form)) {
        return problem_set(in->error, PROBLEM_UNSUPPORTED_MEDIA_TYPE,
                           "A batch is not read from a form. Send it as the body, as with curl "
                           "--data-binary @games.jsonl.");
    }
    in->at = in->start;
    state->bytes = reader_rest(in);
    return npy_recognise(in) ? open_array(in, &state->array) : split_text(in, &state->entries);
}

bool batch_open(input_batch *games, const input_settings *settings, problem *error) {
    region memory = {.limits = settings->limits};
    struct batch_state *state = region_take(&memory, 1, sizeof *state);
    *games = (input_batch){.state = state};
    if (!state) {
        return problem_unless_ok(error, SADDLE_NO_MEMORY);
    }
    *state = (struct batch_state){.memory = memory, .entries.limits = settings->limits};
    reader in = {.settings = settings, .error = error, .memory = &state->memory};
    if (!reader_finish(&in, split(&in, state))) {
        return false;
    }
    games->count =
        state->array.data ? state->array.axes[0].length : state->entries.size / sizeof(text_span);
    return true;
}

bool batch_open_entry(const input_batch *games, size_t index, input *in,
                      const input_settings *settings, problem *error) {
    const struct batch_state *state = games->state;
    text_span bytes = state->bytes;
    if (!state->array.data) {
        memcpy(&bytes, state->entries.bytes + index * sizeof bytes, sizeof bytes);
    }
    input_settings alone = *settings;
    alone.body = bytes.bytes;
    alone.body_size = bytes.size;
    alone.content_type = alone.content_encoding = NULL;
    if (!input_open(in, &alone, error)) {
        return false;
    }
    if (state->array.data) {
        input_game_file(in)->slice = npy_slice(&state->array, index);
    }
    return true;
}

void batch_close(input_batch *games) {
    if (games->state) {
        buffer_clear(&games->state->entries);
        region_clear(&games->state->memory);
    }
    *games = (input_batch){0};
}
