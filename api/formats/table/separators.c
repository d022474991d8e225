#include "api/formats/table/separators.h"

#include "api/formats/table/vocabulary.h"

#include <string.h>

enum {
    SEARCHED_BYTES = 8192 /* of each line: more than a label and a pair can fill */
};

/* Of those that fit about as well, the first leads: it is the less likely to be there by chance. */
static const char SEPARATORS[] = "\t;|, ";
static const char *const NAMES[] = {"tab", "semicolon", "bar", "comma", "space"};

const char *separator_name(char separator) {
    return NAMES[strchr(SEPARATORS, separator) - SEPARATORS];
}

char separator_declared(reader *in) {
    char declared = '\0';
    in->at = in->start;
    reader_accept(in, '"');
    text_span rest = span_between(in->at, in->end);
    in->at = in->start;
    if (rest.size > 4 && span_starts_in_any_case(rest, "sep=") && rest.bytes[4] &&
        strchr(SEPARATORS, rest.bytes[4])) {
        reader_next_line(in);
        declared = rest.bytes[4];
    }
    for (size_t i = 0; i < SEPARATOR_COUNT; i++) {
        declared = (char)(option_is(in->settings->separator, NAMES[i]) ? SEPARATORS[i] : declared);
    }
    return declared;
}

static bool row_has(const row_shape *row, char mark) {
    size_t size = (size_t)(row->last.text.bytes + row->last.text.size - row->start);
    return memchr(row->start, mark, size < SEARCHED_BYTES ? size : SEARCHED_BYTES);
}

static bool head_has(const table_head *head, char mark) {
    bool found = false;
    for (size_t i = 0; i < head->count && !found; i++) {
        found = row_has(&head->rows[i], mark) || (mark == ' ' && head->rows[i].cells > 1);
    }
    return found;
}

static bool cells_hold_commas(const input_settings *settings) {
    return option_is(settings->decimal, "comma") || option_is(settings->cells, "pairs");
}

/* Commas make the label `1 2` of the row `1 2,5`. */
static bool is_numbers_and_blanks(text_span text) {
    size_t size = 0;
    while (size < text.size && size < SEARCHED_BYTES && text.bytes[size] &&
           strchr("0123456789+-./ \t", text.bytes[size])) {
        size++;
    }
    return size == text.size && (memchr(text.bytes, ' ', size) || memchr(text.bytes, '\t', size));
}

/* Tabs also stand for a table of one column, whose rows need no separator. */
static bool is_single_cell(const table_head *head, const row_shape *row) {
    return head->separator == '\t' && !row_has(row, ';') && !row_has(row, '|') &&
           (row_has(row, ',') ? cells_hold_commas(head->in->settings) : !row_has(row, ' '));
}

typedef struct {
    size_t clean; /* rows that it cuts into payoffs, perhaps after labels */
    size_t cut;   /* those of them that have several cells */
    size_t hope;  /* where no separator has such rows */
} separator_score;

static separator_score score_of(const table_head *head) {
    separator_score score = {0};
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        bool is_clean = row_is_clean(row) && !(row->first_kind == CELL_UNCLEAR &&
                                               is_numbers_and_blanks(row->first.text));
        bool is_title = head->separator == ' ' && row->payoffs == 1 && row->words > 0 &&
                        (word_opens_title(row->first.text) ||
                         (row + 1 < head->rows + head->count && row[1].payoffs == 0));
        score.clean += is_clean && !is_title && (row->cells > 1 || is_single_cell(head, row));
        score.cut += is_clean && row->cells > 1;
        score.hope += (row->cells > 1) + (row->payoffs > 0) + (size_t)is_clean * HEAD_ROWS;
    }
    return score;
}

/* Whether each row has the same cells, and several. */
static bool is_regular(const table_head *head) {
    bool same = head->count > 1 && head->rows[0].cells > 2;
    for (size_t i = 1; same && i < head->count; i++) {
        same = head->rows[i].cells == head->rows[0].cells;
    }
    return same;
}

/* In `U,USD 3,USD 1` spaces find one payoff, but only by taking the other cells for its label. */
static size_t prefer_regular(const separator_survey *survey, const separator_score *scores,
                             size_t likeliest) {
    const table_head *head = &survey->heads[likeliest];
    bool is_thin = head->separator == ' ';
    for (size_t i = 0; i < head->count; i++) {
        is_thin &= head->rows[i].run + 1 >= head->rows[i].end;
    }
    for (size_t i = 0; is_thin && i < likeliest; i++) {
        if (scores[i].clean == 0 && is_regular(&survey->heads[i])) {
            return i;
        }
    }
    return likeliest;
}

static size_t find_likeliest(const separator_survey *survey, const separator_score *scores) {
    size_t most = 0;
    size_t most_of_others = 0;
    size_t best = 0;
    for (size_t i = 0; i < survey->count; i++) {
        most = scores[i].clean > most ? scores[i].clean : most;
        most_of_others =
            i > 0 && scores[i].clean > most_of_others ? scores[i].clean : most_of_others;
        best = scores[i].hope > scores[best].hope ? i : best;
    }
    for (size_t i = 0; most > 0 && i < survey->count; i++) {
        const table_head *head = &survey->heads[i];
        bool gives_way = head->separator == ',' && cells_hold_commas(head->in->settings) &&
                         i + 1 < survey->count && scores[i + 1].clean >= scores[i].clean;
        /* A few single cells among rows of several are short rows. */
        gives_way |= head->separator == '\t' && scores[i].cut == 0 &&
                     !cells_hold_commas(head->in->settings) && most_of_others >= scores[i].clean;
        if (2 * scores[i].clean > most && !gives_way) {
            return i;
        }
    }
    return best;
}

void separators_survey(separator_survey *survey, reader *in, const char *start, char known) {
    separator_score scores[SEPARATOR_COUNT];
    survey->count = 0;
    for (size_t i = 0; i < (known ? 1 : SEPARATOR_COUNT); i++) {
        if (i == 0 || head_has(&survey->heads[0], SEPARATORS[i])) {
            head_read(&survey->heads[survey->count], in, start,
                      (char)(known ? known : SEPARATORS[i]));
            scores[survey->count] = score_of(&survey->heads[survey->count]);
            survey->count++;
        }
    }
    survey->likeliest =
        &survey->heads[prefer_regular(survey, scores, find_likeliest(survey, scores))];
    for (size_t i = 0; i < survey->count; i++) {
        if (scores[i].clean == 0 && &survey->heads[i] != survey->likeliest) {
            survey->heads[i].count = 0;
        }
    }
}
