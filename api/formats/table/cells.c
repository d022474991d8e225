#include "api/formats/table/cells.h"

#include "api/formats/table/vocabulary.h"
#include "api/text/utf8.h"

#include <math.h>
#include <string.h>

enum {
    MOST_CELL_BYTES = 2 * NUMBER_MOST_BYTES + 64,
    SNIFFED_BYTES = 64,
    LONGEST_UNIT = 3, /* bytes */
    FIRST_CURRENCY = 0x20A0,
    LAST_CURRENCY = 0x20C0
};

static bool take_start(text_span *text, const char *start) {
    bool found = span_starts_with(*text, start);
    if (found) {
        *text = span_between(text->bytes + strlen(start), text->bytes + text->size);
    }
    return found;
}

static bool take_ends(text_span *text, const char *start, const char *end) {
    text_span inner = *text;
    size_t size = strlen(end);
    if (!take_start(&inner, start) || inner.size <= size ||
        memmem(inner.bytes, inner.size, end, size) != inner.bytes + inner.size - size) {
        return false;
    }
    *text = span_trim((text_span){inner.bytes, inner.size - size});
    return true;
}

text_span cell_without_emphasis(text_span text) {
    static const char *const ENDS[][2] = {
        {"***", "***"}, {"**", "**"},   {"*", "*"},      {"_", "_"},
        {"`", "`"},     {"$", "$"},     {"<b>", "</b>"}, {"<strong>", "</strong>"},
        {"__", "__"},   {"<u>", "</u>"}};
    bool may_have = text.size > 2 && text.size <= MOST_CELL_BYTES && strchr("*_`$<", *text.bytes);
    for (size_t i = 0; may_have && i < sizeof ENDS / sizeof *ENDS; i++) {
        take_ends(&text, ENDS[i][0], ENDS[i][1]);
    }
    return text;
}

/* ---- One number ---- */

size_t cell_unit_size(text_span text) {
    uint32_t code = 0;
    size_t size = text.size > 0 ? utf8_decode(text.bytes, text.bytes + text.size, &code) : 0;
    bool is_unit = code == '%' || code == '$' || code == U'¢' || code == U'£' || code == U'¥' ||
                   (code >= FIRST_CURRENCY && code <= LAST_CURRENCY);
    return is_unit ? size : 0;
}

/* Takes a sign from either end, unless the number has had one. */
static void take_unit(text_span *text, uint32_t *unit) {
    const char *end = text->bytes + text->size;
    if (!*unit && take_start(text, "\\$")) {
        *unit = '$'; /* escaped for Markdown */
    }
    size_t size = cell_unit_size(*text);
    if (!*unit && size > 0) {
        utf8_decode(text->bytes, end, unit);
        *text = span_trim(span_between(text->bytes + size, end));
    }
    for (size = 1; !*unit && size <= LONGEST_UNIT && size < text->size; size++) {
        if (cell_unit_size((text_span){end - size, size}) == size) {
            utf8_decode(end - size, end, unit);
            *text = span_trim(span_between(text->bytes, end - size));
            /* French sets the sign off with a narrow no-break space. */
            text->size -= text->size > 3 && memcmp(end - size - 3, "\u202F", 3) == 0 ? 3 : 0;
        }
    }
}

static bool take_minus(text_span *text) {
    return take_start(text, "-") || take_start(text, "−") || take_start(text, "–") ||
           take_start(text, "\\-") || take_start(text, "&minus;");
}

/* A star after a payoff marks a best response. */
static text_span take_emphasis(text_span text, cell_dress *dress) {
    text_span inner = cell_without_emphasis(text);
    if (inner.size > 1 && memchr(inner.bytes, '*', inner.size) == inner.bytes + inner.size - 1) {
        inner.size -= 1 + span_ends_with(inner, "\\*");
    }
    dress->marks |= inner.size < text.size ? DRESS_EMPHASIS : 0;
    return inner;
}

/* Such as **3**, 55%, -$1 and an accountant's (1,200). */
static number_status scan_dressed(text_span text, unsigned style, bool is_alone, number *written,
                                  cell_dress *dress) {
    uint32_t unit = 0;
    text = take_emphasis(text, dress);
    take_unit(&text, &unit);
    bool bracketed = is_alone && take_ends(&text, "(", ")");
    bool negative = bracketed || take_minus(&text);
    bool is_signed = negative || take_start(&text, "+");
    text = is_signed ? take_emphasis(text, dress) : text;
    take_unit(&text, &unit);
    if (text.size == 0 && unit && unit != '%' && negative) {
        text = (text_span){"0", 1}; /* a spreadsheet's `$ -` */
    }
    if (is_signed && text.size > 0 && !is_digit(*text.bytes) && *text.bytes != '.') {
        return NUMBER_MALFORMED;
    }
    number_status status = number_scan(text.bytes, text.size, style, written);
    written->negative ^= negative;
    written->numerator.exponent -= unit == '%' && written->numerator.significant > 0 ? 2 : 0;
    dress->marks |= (bracketed ? DRESS_BRACKETS : 0) |
                    (!unit && written->numerator.significant > 0 ? DRESS_BARE : 0) |
                    (unit && dress->unit && unit != dress->unit ? DRESS_TWO_UNITS : 0);
    dress->unit = unit ? unit : dress->unit;
    return status;
}

static number_status scan_amount(text_span text, unsigned style, bool is_alone, number *written,
                                 cell_dress *dress) {
    number_status status = number_scan(text.bytes, text.size, style, written);
    if (status == NUMBER_MALFORMED && text.size <= MOST_CELL_BYTES) {
        return scan_dressed(text, style, is_alone, written, dress);
    }
    dress->marks |= written->numerator.significant > 0 ? DRESS_BARE : 0;
    return status;
}

/* ---- Pairs ---- */

static text_span find(text_span text, const char *mark) {
    const char *found = memmem(text.bytes, text.size, mark, strlen(mark));
    return (text_span){found, found ? strlen(mark) : 0};
}

/* The mark between the sides of a score. `3 -1` is no score, and neither is `-3-1`. */
static text_span find_score_mark(text_span text) {
    static const char *const MARKS[] = {" - ", " – ", "-", "–", ":"};
    for (size_t i = 0; is_digit(*text.bytes) && i < sizeof MARKS / sizeof *MARKS; i++) {
        text_span mark = find(text, MARKS[i]);
        const char *after = mark.bytes ? mark.bytes + mark.size : NULL;
        if (after && mark.bytes[-1] != ' ' && after < text.bytes + text.size && is_digit(*after)) {
            return mark;
        }
    }
    return (text_span){0};
}

/* Whether three digits follow a space, as in 1 200. `1 1/2` is no pair either. */
static bool has_group(text_span text) {
    text_span space = find(text, " ");
    text_span rest =
        span_between(space.bytes ? space.bytes + 1 : text.bytes, text.bytes + text.size);
    size_t digits = 0;
    while (digits < rest.size && is_digit(rest.bytes[digits])) {
        digits++;
    }
    return digits == 3 || find(rest, "/").bytes;
}

static text_span find_pair_mark(text_span text, char separator, unsigned notation,
                                cell_dress *dress) {
    text_span mark = find(text, ";");
    mark = mark.bytes ? mark : find(text, "|");
    mark = mark.bytes ? mark : find(text, ", ");
    mark = mark.bytes || !(notation & READ_POINT_PAIR) ? mark : find(text, ",");
    mark = mark.bytes || !(dress->marks & DRESS_BRACKETS) ? mark : find(text, " ");
    if (!mark.bytes) {
        mark = find_score_mark(text);
        mark = mark.bytes || !(notation & READ_SLASH) ? mark : find(text, "/");
        dress->marks |= DRESS_SCORE;
    }
    if (!mark.bytes && (separator == '\t' || separator == '|') && !has_group(text)) {
        mark = find(text, " ");
        dress->marks |= DRESS_SPACED_PAIR;
    }
    return mark;
}

static number_status scan_pair(text_span text, char separator, unsigned notation,
                               cell_value *value) {
    if (text.size < 3 || text.size > MOST_CELL_BYTES) {
        return NUMBER_MALFORMED;
    }
    cell_dress *dress = &value->dress;
    text = take_emphasis(text, dress);
    bool bracketed = take_ends(&text, "(", ")") || take_ends(&text, "[", "]");
    dress->marks |= bracketed ? DRESS_BRACKETS : 0;
    text_span mark =
        text.size > 0 ? find_pair_mark(text, separator, notation, dress) : (text_span){0};
    if (!mark.bytes) {
        return NUMBER_MALFORMED;
    }
    text_span a = span_trim(span_between(text.bytes, mark.bytes));
    text_span b = span_trim(span_between(mark.bytes + mark.size, text.bytes + text.size));
    /* Nobody writes a payoff as 05 or -0: these are the halves of 3,05 and -0,5. */
    if (!bracketed &&
        (span_is(a, "-0") || (b.size > 1 && b.bytes[0] == '0' && is_digit(b.bytes[1])))) {
        return NUMBER_MALFORMED;
    }
    unsigned style = notation & READ_COMMA_PAIR ? NUMBER_DECIMAL_COMMA : 0;
    style |= !style && !span_is(mark, ",") ? NUMBER_GROUPED : 0;
    number_status first = scan_amount(a, style, false, &value->written[0], dress);
    number_status second = scan_amount(b, style, false, &value->written[1], dress);
    if (first == NUMBER_MALFORMED || second == NUMBER_MALFORMED) {
        return NUMBER_MALFORMED;
    }
    /* In 3,5% and €3,5 the sign belongs to the whole, which is one number. */
    if (span_is(mark, ",") && !bracketed && dress->unit &&
        (cell_plain_notations(a) || cell_plain_notations(b))) {
        return NUMBER_MALFORMED;
    }
    bool grouped = value->written[0].has_groups || value->written[1].has_groups;
    dress->marks |= grouped ? DRESS_GROUPED_PAIR : 0;
    return first == NUMBER_OK ? second : first;
}

/* ---- Cells ---- */

number_status cell_scan(text_span text, char separator, unsigned notation, cell_value *value) {
    value->dress = (cell_dress){0};
    if (notation & READ_PAIRS) {
        return scan_pair(text, separator, notation, value);
    }
    /* Between commas, `5 100` is more likely a piece of `1,5 100,5`. */
    unsigned style = NUMBER_GROUPED | (notation & READ_COMMA ? NUMBER_DECIMAL_COMMA : 0) |
                     (separator == ',' ? 0 : NUMBER_SPACE_GROUPS);
    return scan_amount(text, style, true, value->written, &value->dress);
}

unsigned cell_plain_notations(text_span text) {
    const char *at = text.bytes + (text.size > 0 && *text.bytes == '-');
    const char *end = text.bytes + text.size;
    const char *point = NULL;
    if (at == end || text.size > NUMBER_MOST_DIGITS || !is_digit(*at)) {
        return 0;
    }
    for (; at < end; at++) {
        if (!is_digit(*at) && (*at != '.' || point)) {
            return 0;
        }
        point = *at == '.' ? at : point;
    }
    if (!point) {
        return READ_NUMBERS;
    }
    return end - point == 4 ? 0 : READ_POINT; /* three more digits may be a group */
}

unsigned cell_notations(text_span text, char separator, unsigned candidates, cell_dress *dress) {
    unsigned notations = 0;
    *dress = (cell_dress){0};
    for (unsigned notation = 1; notation <= READ_COMMA_PAIR; notation *= 2) {
        cell_value value;
        if ((notation & candidates) &&
            cell_scan(text, separator, notation | (candidates & READ_SLASH), &value) !=
                NUMBER_MALFORMED) {
            *dress = notations ? *dress : value.dress;
            notations |= notation;
        }
    }
    return notations;
}

double cell_number(text_span text, char separator) {
    double result = NAN;
    for (unsigned notation = 1; notation <= READ_COMMA_PAIR; notation *= 2) {
        cell_value value;
        if (cell_scan(text, separator, notation, &value) == NUMBER_OK) {
            return number_to_double(value.written, &result) == NUMBER_OK ? result : NAN;
        }
    }
    return result;
}

/* In UTF-8 the leads C2, E2 and EF start signs, currencies and wide digits, not letters. */
static size_t count_letters(text_span text) {
    size_t count = 0;
    for (size_t i = 0; i < text.size && i < SNIFFED_BYTES; i++) {
        unsigned char c = (unsigned char)text.bytes[i];
        count += ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c > 0xC2 && c != 0xE2 && c != 0xEF);
    }
    return count;
}

static bool starts_with_letter(text_span text) {
    return count_letters((text_span){text.bytes, 1}) > 0;
}

cell_kind cell_kind_of(text_span text, char separator) {
    cell_dress dress;
    if (text.size == 0) {
        return CELL_EMPTY;
    }
    if (cell_plain_notations(text) ||
        (!starts_with_letter(text) && cell_notations(text, separator, READ_ANY, &dress))) {
        return CELL_PAYOFF;
    }
    /* The heading of numbered rows, and the [,1] and [1,] of a matrix that R has printed. */
    if (span_is(text, "#") || span_starts_with(text, "[,") ||
        (*text.bytes == '[' && text.size > 3 && memcmp(text.bytes + text.size - 2, ",]", 2) == 0)) {
        return CELL_WORD;
    }
    if (text.size > 1 && span_ends_with(text, ":")) {
        return CELL_WORD;
    }
    /* A size in a title: 2x2. */
    if (text.size == 3 && is_digit(*text.bytes) && text.bytes[1] == 'x' &&
        is_digit(text.bytes[2])) {
        return CELL_WORD;
    }
    /* One letter after a digit is as likely a slip of the finger: 1O, 3x. */
    bool starts_as_number = is_digit(*text.bytes) || *text.bytes == '-' || *text.bytes == '(';
    return count_letters(text) > starts_as_number && !word_is_missing(text) ? CELL_WORD
                                                                            : CELL_UNCLEAR;
}
