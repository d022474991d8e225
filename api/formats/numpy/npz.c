/* NumPy's .npz: a zip archive with a .npy for each array. */
#include "api/formats/archive/zip.h"
#include "api/formats/base/players.h"
#include "api/formats/format.h"
#include "api/formats/numpy/npy.h"

#include <stdio.h>

enum {
    MOST_ARRAYS = 64
};

static const char SUFFIX[] = ".npy";

typedef struct {
    reader *in;
    buffer bytes;
    bool header_only, has_header;
} array_sink;

bool npz_recognise(reader *in) {
    return archive_mentions(in, SUFFIX);
}

static bool collect(void *context, text_span piece) {
    array_sink *sink = context;
    if (!buffer_append(&sink->bytes, piece.bytes, piece.size)) {
        return reader_out_of_memory(sink->in);
    }
    sink->has_header = piece.size == 0 || sink->bytes.size >= NPY_MOST_START;
    return !(sink->header_only && sink->has_header);
}

static text_span array_name(const archive *file, size_t member) {
    text_span name = archive_name(file, member);
    name.size -= span_ends_with(name, SUFFIX) ? strlen(SUFFIX) : 0;
    return name;
}

/* A member with no readable header gets no axes. */
static bool peek_header(archive *file, size_t member, npy_array *array) {
    array_sink sink = {file->in, {.limits = file->in->settings->limits}, .header_only = true};
    size_t inflated = file->inflated;
    archive_stream(file, member, collect, &sink);
    file->inflated = inflated;
    *array = (npy_array){0};
    if (sink.has_header) {
        problem ignored;
        reader header = reader_ahead(file->in);
        header.error = &ignored;
        reader_open(&header, (text_span){sink.bytes.bytes, sink.bytes.size});
        npy_read_header(&header, array);
    }
    buffer_clear(&sink.bytes);
    return sink.has_header && file->in->halt == SADDLE_OK;
}

/* So that too large a game is not inflated. Of three axes, one runs over the players. */
static bool admit_array(archive *file, size_t member) {
    npy_array array;
    const npy_axis *axes = array.axes;
    if (!peek_header(file, member, &array)) {
        return false;
    }
    size_t first = array.rank == 3 && axes[0].length == 2;
    return builder_admit(file->in, axes[first].length, axes[first + 1].length);
}

/* The game may point into the array's bytes, so they are kept. */
static bool read_array(reader *in, void *file, size_t member, game_builder *game) {
    array_sink sink = {.in = in, .bytes.limits = in->settings->limits};
    bool inflated = admit_array(file, member) && archive_stream(file, member, collect, &sink);
    if (!reader_adopt(in, &sink.bytes) || !inflated) {
        return false;
    }
    reader_open(in, (text_span){sink.bytes.bytes, sink.bytes.size});
    char where[sizeof(excerpt) + 32];
    snprintf(where, sizeof where, "In the array %s. ", span_excerpt(array_name(file, member)).text);
    return npy_read(in, game) || reader_explain(in, where, "");
}

static bool read_arrays(archive *file, game_builder *game) {
    reader *in = file->in;
    player_candidate candidates[MOST_ARRAYS];
    if (file->count > MOST_ARRAYS) {
        return problem_set(in->error, PROBLEM_INVALID_GAME,
                           "The archive has more than %d arrays. Save only the game, as with "
                           "numpy.savez(file, A=A, B=B).",
                           MOST_ARRAYS);
    }
    for (size_t i = 0; i < file->count; i++) {
        npy_array array;
        if (!peek_header(file, i, &array)) {
            return false;
        }
        /* Labels, seeds and strategies are often saved beside the payoffs. */
        candidates[i] =
            (player_candidate){.name = array_name(file, i), .is_vector = array.rank < 2};
    }
    const player_source arrays = {"array", candidates, file->count, read_array, file};
    return players_read(in, &arrays, game);
}

bool npz_read(reader *in, game_builder *game) {
    archive file;
    bool read = archive_open(in, &file) && read_arrays(&file, game);
    archive_close(&file);
    return read;
}
