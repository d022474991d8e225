#include "api/formats/archive/gzip.h"

#include <stdio.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_OR_ZLIB = MAX_WBITS + 32, /* inflateInit2 then knows either by its header */
    TRAILER_SIZE_BYTES = 4,
    SAMPLE_BYTES = 1 << 22 /* enough output to tell how far a file is compressed */
};

static const char SIGNATURE[] = "\x1F\x8B";

bool inflated_admit(reader *in, size_t size) {
    size_t most = in->settings->max_body;
    if (most == 0 || size <= most) {
        return true;
    }
    problem_set(in->error, PROBLEM_TOO_LARGE,
                "Unpacked, the body has more than %zu bytes. Send a smaller one, or start the "
                "service with a larger --max-body.",
                most);
    in->error->limit = (double)most;
    in->error->flag = "--max-body";
    return false;
}

/* zlib allocates its state and its window, once each. */
static void *allocate_for_zlib(void *in, unsigned count, unsigned size) {
    return reader_take(in, count, size);
}

static void leave_to_region(void *in, void *block) {
    (void)in;
    (void)block;
}

/* The least size that the output is known to reach. The trailer states one, which is noise in a
 * file that was cut short, so it counts only as far as the ratio so far bears it out. */
static size_t size_in_sight(const reader *in, size_t inflated) {
    if (inflated < SAMPLE_BYTES || !span_starts_with(span_between(in->start, in->end), SIGNATURE)) {
        return inflated;
    }
    size_t stated = 0;
    for (int i = 1; i <= TRAILER_SIZE_BYTES; i++) {
        stated = stated << 8 | (unsigned char)in->end[-i];
    }
    double projected =
        (double)inflated / (double)(in->at - in->start) * (double)(in->end - in->start);
    size_t expected = projected < (double)stated ? (size_t)projected : stated;
    return expected > inflated ? expected : inflated;
}

static int inflate_stride(reader *in, z_stream *stream, buffer *out) {
    stream->next_in = (const Bytef *)in->at;
    stream->avail_in = (uInt)(reader_stride_end(in) - in->at);
    size_t room = out->size < READER_STRIDE ? out->size + BUFSIZ : READER_STRIDE;
    stream->next_out = buffer_extend(out, room);
    if (!stream->next_out) {
        return Z_MEM_ERROR;
    }
    stream->avail_out = (uInt)room;
    int status = inflate(stream, Z_NO_FLUSH);
    out->size -= stream->avail_out;
    in->at = (const char *)stream->next_in;
    /* Files that were joined are one file. */
    if (status == Z_STREAM_END && span_starts_with(reader_rest(in), SIGNATURE)) {
        return inflateReset(stream);
    }
    return status;
}

static bool is_padding(reader *in) {
    while (in->at < in->end && reader_spend(in, 1) && *in->at == '\0') {
        in->at++;
    }
    return in->at == in->end;
}

static bool inflate_all(reader *in, z_stream *stream, buffer *out) {
    int status = Z_OK;
    while (status == Z_OK) {
        const char *from = in->at;
        size_t before = out->size;
        status = inflate_stride(in, stream, out);
        if (!inflated_admit(in, size_in_sight(in, out->size)) ||
            !reader_spend(in, (size_t)(in->at - from) + out->size - before + 1)) {
            return false;
        }
    }
    return (status == Z_STREAM_END && is_padding(in)) ||
           problem_set(in->error, PROBLEM_MALFORMED_BODY,
                       "The gzip data is %s. Send the whole file, with curl --data-binary, not -d.",
                       status == Z_BUF_ERROR ? "cut short" : "damaged, or is not gzip");
}

static bool open_inflated(reader *in) {
    z_stream stream = {.zalloc = allocate_for_zlib, .zfree = leave_to_region, .opaque = in};
    if (inflateInit2(&stream, GZIP_OR_ZLIB) != Z_OK) {
        return reader_out_of_memory(in);
    }
    buffer out = {.limits = in->settings->limits};
    bool inflated = inflate_all(in, &stream, &out);
    inflateEnd(&stream);
    if (!reader_adopt(in, &out) || !inflated) {
        return false;
    }
    reader_open(in, (text_span){out.bytes, out.size});
    return true;
}

bool gzip_open_file(reader *in) {
    return !span_starts_with(reader_rest(in), SIGNATURE) || open_inflated(in);
}

bool gzip_open_body(reader *in) {
    static const char *const PLAIN[] = {"", "identity", NULL};
    static const char *const INFLATED[] = {"gzip", "x-gzip", "deflate", NULL};
    const input_settings *settings = in->settings;
    reader_open(in, (text_span){settings->body ? settings->body : "", settings->body_size});
    text_span coding =
        span_trim(span_of(settings->content_encoding ? settings->content_encoding : ""));
    if (span_is_any(coding, INFLATED)) {
        return open_inflated(in);
    }
    return span_is_any(coding, PLAIN) ||
           problem_set(in->error, PROBLEM_UNSUPPORTED_MEDIA_TYPE,
                       "The Content-Encoding %s is not read. Send the body with gzip, or "
                       "uncompressed.",
                       span_excerpt(coding).text);
}
