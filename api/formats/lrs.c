/* The input of lrsnash: m and n, then A by rows, then B by rows, then perhaps notes.
 *
 * A table with spaces can start with two whole numbers as well. Lines of any other length tell the
 * two apart, and where all have two numbers, the count and the blank lines do. */
#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/base/words.h"
#include "api/formats/format.h"

#include <ctype.h>

enum {
    MOST_TITLE_LINES = 8,
    MOST_INDENT = 2 * LABEL_MOST_BYTES
};

typedef enum {
    LOOKS_LIKE_TABLE,
    LOOKS_LIKE_LRS,
    LOOKS_LIKE_BOTH
} resemblance;

/* The lines after the first, as far as each has two numbers. */
typedef struct {
    size_t lines;
    size_t first_block; /* lines before a blank one parts them */
    bool gap_after_size, other_length, has_text;
} line_survey;

static bool starts_comment(char c) {
    return c == '#' || c == '*';
}

/* Empty at the end. */
static text_span next_word(reader *in) {
    for (reader_skip(in, CHAR_WHITE); starts_comment(reader_peek(in));
         reader_skip(in, CHAR_WHITE)) {
        reader_next_line(in);
    }
    return reader_seek(in, CHAR_WHITE);
}

static bool is_text(text_span word) {
    number written;
    return number_scan(word.bytes, word.size, 0, &written) == NUMBER_MALFORMED;
}

/* Passes over any title, and reads m and n. */
static bool read_size(reader *in, size_t *rows, size_t *columns, const char **place) {
    text_span word = next_word(in);
    for (int i = 0; i < MOST_TITLE_LINES && word.size > 0 && isalpha((unsigned char)*word.bytes);
         i++) {
        reader_next_line(in);
        word = next_word(in);
    }
    *place = word.bytes;
    return word_to_count(word, rows) && word_to_count(next_word(in), columns) && *rows > 0 &&
           *columns > 0;
}

/* Counts up to three words, and moves to the next line. */
static size_t pass_line(reader *in, text_span *first) {
    size_t words = 0;
    for (; words < 3; words++) {
        reader_skip(in, CHAR_BLANK);
        text_span word = reader_seek(in, CHAR_WHITE);
        if (word.size == 0 || starts_comment(*word.bytes)) {
            break;
        }
        *first = words == 0 ? word : *first;
    }
    reader_next_line(in);
    return words;
}

static line_survey survey_lines(reader *in, size_t most) {
    line_survey seen = {0};
    bool parted = false;
    while (in->at < in->end && !seen.other_length && seen.lines <= most) {
        text_span first = {0};
        size_t words = pass_line(in, &first);
        if (words == 0) {
            seen.gap_after_size |= seen.lines == 0;
            parted |= seen.lines > 0;
            continue;
        }
        seen.has_text = is_text(first);
        if (seen.has_text) {
            break;
        }
        seen.other_length = words != 2;
        seen.first_block += !parted;
        seen.lines++;
    }
    return seen;
}

/* For a text with two numbers on every line. */
static resemblance resemble_by_blank_lines(const line_survey *seen, size_t rows, size_t columns,
                                           bool count_fits) {
    bool parted = seen->first_block < seen->lines;
    bool a_stands_apart = columns == 2 && seen->first_block == rows;
    if (!count_fits) {
        /* Perhaps lrsnash text that was cut short. */
        return a_stands_apart && seen->gap_after_size && rows > 1 ? LOOKS_LIKE_LRS
                                                                  : LOOKS_LIKE_TABLE;
    }
    if (a_stands_apart && (seen->gap_after_size || rows > 1)) {
        return LOOKS_LIKE_LRS;
    }
    bool has_gap = seen->gap_after_size || parted;
    return has_gap || (columns == 2 && rows > 1) ? LOOKS_LIKE_BOTH : LOOKS_LIKE_TABLE;
}

/* Whether the line at the cursor is the last, and has just the words of a size and two matrices. */
static bool is_game_on_one_line(reader *in, size_t cells) {
    size_t words = 0;
    for (; reader_seek(in, CHAR_WHITE).size > 0; reader_skip(in, CHAR_BLANK)) {
        words++;
    }
    return words % 2 == 0 && words / 2 - 1 == cells && next_word(in).size == 0;
}

/* A printed data frame sets its two column labels off beyond the row labels below. */
static bool stands_over_payoffs(reader *in, const char *size) {
    const char *line = size;
    while (line > in->start && size - line < MOST_INDENT && line[-1] == ' ') {
        line--;
    }
    bool has_blank_corner = line > in->start && line[-1] == '\t';
    in->at = size;
    size_t width = (size_t)(size - line) + span_trim(reader_seek(in, CHAR_LINE_END)).size;
    reader_next_line(in);
    const char *below = in->at;
    size_t indent = reader_skip(in, CHAR_BLANK).size;
    size_t label_end = indent + reader_seek(in, CHAR_WHITE).size;
    in->at = below + indent;
    size_t width_below = indent + span_trim(reader_seek(in, CHAR_LINE_END)).size;
    return (has_blank_corner && indent == 0 && width_below > 0) ||
           (width_below == width && label_end < (size_t)(size - line));
}

static resemblance resemble(reader *in) {
    size_t rows = 0;
    size_t columns = 0;
    const char *place = NULL;
    text_span first = {0};
    if (!read_size(in, &rows, &columns, &place) || stands_over_payoffs(in, place)) {
        return LOOKS_LIKE_TABLE;
    }
    size_t cells = rows <= SIZE_MAX / columns ? rows * columns : SIZE_MAX;
    in->at = place;
    if (pass_line(in, &first) != 2) {
        in->at = place;
        return rows > 1 && columns > 1 && is_game_on_one_line(in, cells) ? LOOKS_LIKE_BOTH
                                                                         : LOOKS_LIKE_TABLE;
    }
    line_survey seen = survey_lines(in, cells);
    if (seen.has_text && seen.lines != cells) {
        return LOOKS_LIKE_TABLE; /* labels, or notes below it */
    }
    if (seen.other_length) {
        /* Unless the lines before could not be rows of A, and the table is only ragged. */
        return seen.lines == 1 || columns == 2 ? LOOKS_LIKE_LRS : LOOKS_LIKE_TABLE;
    }
    return resemble_by_blank_lines(&seen, rows, columns, seen.lines == cells);
}

bool lrs_recognise(reader *in) {
    return resemble(in) != LOOKS_LIKE_TABLE;
}

static void note_text(reader *in, text_span text, const char *where) {
    text = span_trim(text);
    if (text.size > 0) {
        reader_note(in, text.bytes, "passed_over", "The text %s, %s, was passed over.", where,
                    span_excerpt(text).text);
    }
}

static bool read_payoffs(reader *in, game_builder *game) {
    for (size_t player = 0; player < 2; player++) {
        for (size_t cell = 0; cell < game->rows * game->columns; cell++) {
            const char *gap = in->at;
            text_span word = next_word(in);
            note_text(in, span_between(gap, word.bytes), "among the payoffs");
            if (word.size == 0) {
                return words_refuse_count(in, game, 2, "fewer");
            }
            if (!word_to_payoff(in, word, &game->payoffs[player], cell)) {
                return false;
            }
        }
    }
    reader_skip(in, CHAR_BLANK);
    bool ends_line = char_is(reader_peek(in), CHAR_LINE_END) || starts_comment(reader_peek(in));
    text_span rest = reader_rest(in);
    text_span extra = next_word(in);
    in->at = extra.bytes;
    if (extra.size > 0 && (!ends_line || !is_text(extra))) {
        return words_refuse_count(in, game, 2, "more");
    }
    note_text(in, rest, "after the payoffs");
    return true;
}

bool lrs_read(reader *in, game_builder *game) {
    bool guessed = !in->settings->format;
    bool ambiguous = guessed && resemble(in) == LOOKS_LIKE_BOTH;
    size_t rows = 0;
    size_t columns = 0;
    const char *place = NULL;
    in->at = in->start;
    if (!read_size(in, &rows, &columns, &place)) {
        return reader_fail(in, place, PROBLEM_MALFORMED_BODY,
                           "lrsnash text starts with its numbers of rows and of columns.");
    }
    if (ambiguous) {
        static const char DOUBT[] =
            "This line could be the size of an lrsnash game, or the first row of a table.";
        reader_propose(in, reading_with(SET_FORMAT, "lrs"), place, DOUBT);
        reader_propose(in, reading_with(SET_FORMAT, "csv"), place, DOUBT);
        return reader_fail(in, place, PROBLEM_INVALID_GAME, DOUBT);
    }
    note_text(in, span_between(in->start, place), "before the size");
    if (words_begin_game(in, game, rows, columns, 2) && read_payoffs(in, game)) {
        return true;
    }
    if (guessed) {
        reader_propose(in, reading_with(SET_FORMAT, "csv"), NULL, "It may be a table.");
        reader_explain(in, "",
                       " It was read as lrsnash text, since it starts with two whole numbers.");
    }
    return false;
}
