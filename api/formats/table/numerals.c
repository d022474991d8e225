#include "api/formats/table/numerals.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_YEAR = 1900,
    LAST_YEAR = 2100,
    LEAST_PATTERN_SIDE = 3, /* a smaller table could fit by chance */
    ROUND = 5,
    LONGEST_NUMERAL = 64
};

/* Rough bits of evidence: each is minus the logarithm of the chance that payoffs show the trait. */
static const double BITS_FROM_0 = 6, BITS_FROM_1 = 3, BITS_MULTIPLES = 1, BITS_POINT_ZERO = 4;
static const double BITS_EACH_STEP = 2, BITS_EACH_ROUND = 1.5, BITS_EACH_UNSIGNED = 0.7;
static const double BITS_EACH_ABOVE = 1, BITS_EACH_WHOLE = 1, BITS_EMPHASIS = 4;
/* Labels this many times the largest payoff stand out in any order. */
static const double FAR_ABOVE = 3;
/* Steps between decimals such as 0.1, 0.2 and 0.3 differ by rounding. */
static const double STEP_TOLERANCE = 1e-9;

/* What some numbers have in common. */
typedef struct {
    size_t count;
    double first, step, least, most;
    bool rise, fall, are_even, are_round;
    size_t pairs, singles; /* that can only be read so */
    size_t points, point_zeros, units, emphases;
    size_t ordinals; /* such as `1.` */
} traits;

static const traits NO_TRAITS = {.least = INFINITY,
                                 .most = -INFINITY,
                                 .rise = true,
                                 .fall = true,
                                 .are_even = true,
                                 .are_round = true};

static void add_form(traits *all, text_span text, char separator) {
    cell_dress dress = {0};
    unsigned notations = cell_plain_notations(text);
    notations = notations ? notations : cell_notations(text, separator, READ_ANY, &dress);
    all->pairs += !(notations & READ_NUMBERS);
    all->singles += !(notations & READ_PAIRS);
    all->units += dress.unit != 0;
    all->emphases += (dress.marks & DRESS_EMPHASIS) != 0;
    all->ordinals += span_ends_with(text, ".");
    size_t size = text.size < LONGEST_NUMERAL ? text.size : LONGEST_NUMERAL;
    const char *mark = memchr(text.bytes, '.', size);
    mark = mark ? mark : memchr(text.bytes, ',', size);
    all->points += mark != NULL;
    all->point_zeros += mark && mark + 2 == text.bytes + text.size && mark[1] == '0';
}

static void add_value(traits *all, double value, double previous) {
    all->first = all->count == 0 ? value : all->first;
    all->step = all->count == 1 ? value - previous : all->step;
    if (all->count++ > 0) {
        all->rise &= value > previous;
        all->fall &= value < previous;
        all->are_even &= fabs(value - previous - all->step) <= STEP_TOLERANCE * fabs(all->step);
    }
    all->least = fmin(all->least, value);
    all->most = fmax(all->most, value);
    all->are_round &= fmod(value, ROUND) == 0;
}

static size_t sampled_rows(const table_sample *sample) {
    return sample->count < SAMPLE_SIDE ? sample->count : SAMPLE_SIDE;
}

/* Of all the payoffs. They rise, or step evenly, if each row does, or each column. */
static traits traits_of_payoffs(const table_sample *sample, bool across) {
    traits all = NO_TRAITS;
    bool rise = true;
    bool are_even = true;
    size_t lines = across ? sampled_rows(sample) : sample->columns;
    for (size_t i = 0; i < lines; i++) {
        traits line = NO_TRAITS;
        double previous = 0;
        for (size_t k = 0; k < (across ? sample->columns : sampled_rows(sample)); k++) {
            text_span text = across ? sample->rows[i].payoffs[k] : sample->rows[k].payoffs[i];
            double value = cell_number(text, sample->separator);
            if (!isnan(value)) {
                add_form(&all, text, sample->separator);
                add_value(&all, value, 0);
                add_value(&line, value, previous);
                previous = value;
            }
        }
        rise &= line.rise && line.count > 2;
        are_even &= line.are_even && line.count > 2;
    }
    all.rise = rise && lines > 1;
    all.are_even = are_even && lines > 1;
    return all;
}

static double surprise_of(const numerals *found, const traits *labels, const traits *payoffs) {
    double count = (double)labels->count;
    bool is_far_above = labels->least > FAR_ABOVE * fmax(payoffs->most, -payoffs->least);
    bool are_above = labels->least > payoffs->most;
    double bits = BITS_EACH_ABOVE * count *
                  (is_far_above + (are_above && (found->are_ordered || is_far_above)));
    bits += found->lack_points ? BITS_EACH_WHOLE * count : 0;
    bits += labels->emphases == labels->count && payoffs->emphases == 0 ? BITS_EMPHASIS : 0;
    bits += found->lack_point_zero ? BITS_POINT_ZERO : 0;
    bits += labels->are_round && !payoffs->are_round && labels->most > ROUND
                ? BITS_EACH_ROUND * count
                : 0;
    if (!found->are_ordered) {
        return bits;
    }
    for (size_t k = 2; k <= labels->count && !payoffs->rise; k++) {
        bits += log2((double)k);
    }
    bits -= labels->fall; /* labels seldom fall */
    bits += labels->least >= 0 && payoffs->least < 0 ? BITS_EACH_UNSIGNED * count : 0;
    bits += labels->are_even && !payoffs->are_even ? BITS_EACH_STEP * fmax(count - 2, 0) : 0;
    bits += labels->are_even && labels->step == labels->first ? BITS_MULTIPLES : 0;
    return bits + (found->count_from_0 ? BITS_FROM_0 : found->count_up * BITS_FROM_1);
}

static bool are_quoted_alone(const table_sample *sample, const label_line *line) {
    bool alone = sample->count > 0;
    for (size_t i = 0; i < line->count; i++) {
        text_span text = line->cells[i].text;
        alone &= line->cells[i].quoted && cell_plain_notations(text);
    }
    for (size_t j = 0; alone && j < sample->columns; j++) {
        text_span text = sample->rows[0].payoffs[j];
        alone = text.size == 0 || text.bytes[-1] != '"';
    }
    return alone;
}

numerals numerals_of(const table_sample *sample, const label_line *line, bool across) {
    traits labels = NO_TRAITS;
    double previous = 0;
    for (size_t i = 0; i < line->count; i++) {
        double value = cell_number(line->cells[i].text, sample->separator);
        add_form(&labels, line->cells[i].text, sample->separator);
        add_value(&labels, value, previous);
        previous = value;
    }
    traits payoffs = traits_of_payoffs(sample, across);
    bool by_one = labels.are_even && labels.points + labels.units + labels.pairs == 0 &&
                  (labels.count == 1 || labels.step == 1);
    bool is_list =
        labels.ordinals == labels.count && labels.are_even && labels.first == 1 && labels.step == 1;
    numerals found = {
        .count = labels.count,
        .are_distinct = !label_line_repeats(line),
        .are_ordered = labels.rise ||
                       (labels.fall && ((labels.are_even && labels.count > 2) || labels.are_round)),
        .rise = labels.rise,
        .count_from_0 = by_one && labels.first == 0,
        .count_up = by_one && (labels.first == 0 || labels.first == 1),
        .are_years =
            by_one && labels.count > 1 && labels.first >= FIRST_YEAR && labels.first <= LAST_YEAR,
        .are_quoted = are_quoted_alone(sample, line),
        .differ_in_kind = (labels.singles == labels.count && payoffs.pairs > 0) ||
                          (labels.pairs == labels.count && payoffs.singles > 0) ||
                          (!across && is_list && payoffs.points == 0),
        .differ_in_unit = labels.units == 0 ? payoffs.units == payoffs.count && labels.most != 0
                                            : payoffs.units == 0 && labels.units == labels.count,
        .lack_points = labels.points == 0 && payoffs.points == payoffs.count};
    found.lack_point_zero = found.lack_points && payoffs.point_zeros > 0;
    found.are_plausible =
        found.are_distinct && (labels.least >= 0 || (found.are_ordered && labels.count > 2) ||
                               (labels.rise && labels.first == -previous));
    found.surprise =
        found.are_plausible && labels.pairs == 0 ? surprise_of(&found, &labels, &payoffs) : 0;
    return found;
}

bool numerals_form_pattern(const table_sample *sample, size_t width) {
    size_t rows = sampled_rows(sample);
    size_t columns = sample->columns;
    double cells[SAMPLE_SIDE][SAMPLE_SIDE];
    traits forms = NO_TRAITS;
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            cells[i][j] = cell_number(sample->rows[i].payoffs[j], sample->separator);
            add_form(&forms, sample->rows[i].payoffs[j], sample->separator);
        }
    }
    /* A 3.0 below the 0, 1, 2 is the mark of a data frame. */
    if (rows < 2 || columns < 2 || (forms.point_zeros > 0 && forms.points < rows * columns)) {
        return false;
    }
    bool is_symmetric = rows == columns && rows >= LEAST_PATTERN_SIDE;
    bool is_circulant = rows == width;
    bool counts_on = true;
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            is_symmetric = is_symmetric && fabs(cells[i][j]) == fabs(cells[j][i]);
            is_circulant = is_circulant && (i == 0 || cells[i][(j + 1) % rows] == cells[i - 1][j]);
            counts_on &=
                cells[i][j] == cells[0][0] + (cells[0][1] - cells[0][0]) * (double)(i * width + j);
        }
    }
    return is_symmetric || is_circulant || counts_on;
}
