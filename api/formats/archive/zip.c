#include "api/formats/archive/zip.h"

#include "api/formats/archive/gzip.h"

#include <zip.h>

/* libzip takes no allocator, so the most that it can need is charged beforehand. */
enum {
    MOST_DIRECTORY = 1 << 20, /* bytes: some ten thousand members */
    MOST_END_RECORDS = 4,     /* libzip reads the directory again for each */
    END_REACH = 1 << 17,      /* it looks for them in about half of this */
    ENTRY_BYTES = 46,         /* before the entry's name, extra fields and comment */
    ENTRY_LENGTHS_AT = 28,
    DIRECTORY_GROWTH = 32, /* a heap block for each extra field of four bytes, in two copies */
    WORKING_BYTES = 1 << 18,
    PIECE_BYTES = 1 << 14
};

static const char SIGNATURE[] = "PK\x03\x04";
static const char ENTRY_SIGNATURE[] = "PK\x01\x02";
static const char END_SIGNATURE[] = "PK\x05\x06";

static const char *tail_of(const reader *in, size_t size) {
    return (size_t)(in->end - in->start) > size ? in->end - size : in->start;
}

static const char *find_text(const reader *in, const char *from, const char *text) {
    return memmem(from, (size_t)(in->end - from), text, strlen(text));
}

bool archive_mentions(const reader *in, const char *text) {
    return span_starts_with(span_between(in->start, in->end), SIGNATURE) &&
           find_text(in, tail_of(in, MOST_DIRECTORY), text);
}

static bool refuse_damage(reader *in, zip_error_t *cause) {
    if (zip_error_code_zip(cause) == ZIP_ER_MEMORY) {
        return reader_out_of_memory(in);
    }
    return problem_set(in->error, PROBLEM_MALFORMED_BODY,
                       "The zip archive is damaged or cut short (%s). Send the whole file, with "
                       "curl --data-binary, not -d.",
                       zip_error_strerror(cause));
}

/* Counts whatever looks like an entry, wherever it is, since an end record may point anywhere. */
static size_t measure_directory(reader *in) {
    size_t size = 0;
    for (const char *at = in->start;
         size <= MOST_DIRECTORY && (at = find_text(in, at, ENTRY_SIGNATURE)) &&
         in->end - at >= ENTRY_BYTES;
         at++) {
        const unsigned char *lengths = (const unsigned char *)at + ENTRY_LENGTHS_AT;
        size += ENTRY_BYTES;
        for (size_t i = 0; i < 3; i++) {
            size += lengths[2 * i] | (size_t)lengths[2 * i + 1] << 8;
        }
    }
    return size;
}

static size_t count_end_records(const reader *in) {
    size_t count = 0;
    for (const char *at = tail_of(in, END_REACH); (at = find_text(in, at, END_SIGNATURE)); at++) {
        count++;
    }
    return count;
}

static bool reserve_for_libzip(reader *in, archive *file) {
    size_t directory = measure_directory(in);
    if (directory > MOST_DIRECTORY || count_end_records(in) > MOST_END_RECORDS) {
        return problem_set(in->error, PROBLEM_MALFORMED_BODY,
                           "The zip archive lists too many files. Send the game in a file of its "
                           "own.");
    }
    const saddle_limits *limits = &in->settings->limits;
    size_t bytes = WORKING_BYTES + DIRECTORY_GROWTH * directory;
    if (limits->reserve && !limits->reserve(limits->context, bytes)) {
        return reader_out_of_memory(in);
    }
    file->reserved = bytes;
    return reader_check(in);
}

bool archive_open(reader *in, archive *file) {
    *file = (archive){.in = in};
    if (!reserve_for_libzip(in, file)) {
        return false;
    }
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source =
        zip_source_buffer_create(in->start, (zip_uint64_t)(in->end - in->start), 0, &cause);
    file->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (file->zip) {
        file->count = (size_t)zip_get_num_entries(file->zip, 0);
    } else {
        zip_source_free(source);
        refuse_damage(in, &cause);
    }
    zip_error_fini(&cause);
    return file->zip != NULL;
}

void archive_close(archive *file) {
    const saddle_limits *limits = &file->in->settings->limits;
    if (file->zip) {
        zip_discard(file->zip);
    }
    if (limits->release && file->reserved > 0) {
        limits->release(limits->context, file->reserved);
    }
}

text_span archive_name(const archive *file, size_t member) {
    const char *name = zip_get_name(file->zip, member, 0);
    return span_of(name ? name : "");
}

size_t archive_find(const archive *file, const char *name) {
    zip_int64_t member = zip_name_locate(file->zip, name, ZIP_FL_NOCASE);
    reader_spend(file->in, file->count);
    return member < 0 ? file->count : (size_t)member;
}

static bool admit_member(archive *file, size_t member) {
    zip_stat_t stated;
    if (zip_stat_index(file->zip, member, 0, &stated) != 0) {
        return refuse_damage(file->in, zip_get_error(file->zip));
    }
    if (stated.encryption_method != ZIP_EM_NONE ||
        (stated.comp_method != ZIP_CM_STORE && stated.comp_method != ZIP_CM_DEFLATE)) {
        return problem_set(file->in->error, PROBLEM_UNSUPPORTED_MEDIA_TYPE,
                           "The zip archive is encrypted, or compressed by another method than "
                           "deflate. Save it again without that.");
    }
    return inflated_admit(file->in, stated.size) &&
           inflated_admit(file->in, file->inflated + stated.size);
}

/* The stated size may be a lie, so the limit holds for what comes out too. */
static bool pour(archive *file, zip_file_t *source, archive_sink sink, void *context) {
    char piece[PIECE_BYTES];
    for (zip_int64_t size = 1; size > 0;) {
        size = zip_fread(source, piece, sizeof piece);
        if (size < 0) {
            return refuse_damage(file->in, zip_file_get_error(source));
        }
        file->inflated += (size_t)size;
        if (!inflated_admit(file->in, file->inflated) || !reader_spend(file->in, (size_t)size) ||
            !sink(context, (text_span){piece, (size_t)size})) {
            return false;
        }
    }
    return true;
}

bool archive_stream(archive *file, size_t member, archive_sink sink, void *context) {
    if (!admit_member(file, member)) {
        return false;
    }
    zip_file_t *source = zip_fopen_index(file->zip, member, 0);
    if (!source) {
        return refuse_damage(file->in, zip_get_error(file->zip));
    }
    bool poured = pour(file, source, sink, context);
    zip_fclose(source);
    return poured;
}
