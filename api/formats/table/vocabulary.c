#include "api/formats/table/vocabulary.h"

#include <string.h>

enum {
    LONGEST_NAME = 64,
    LONGEST_REMARK = 200
};

static bool contains(text_span text, const char *part, size_t longest) {
    return text.size <= longest && memmem(text.bytes, text.size, part, strlen(part));
}

static bool starts_with_any(text_span text, const char *const *starts) {
    while (*starts && !span_starts_in_any_case(text, *starts)) {
        starts++;
    }
    return *starts != NULL;
}

bool word_is_missing(text_span text) {
    static const char *const WORDS[] = {
        "nan",   "-nan",   "inf",  "-inf",    "+inf", "infinity", "-infinity", "na",    "n/a",
        "<na>",  "null",   "none", "missing", "#n/a", "#div/0!",  "#value!",   "#ref!", "#name?",
        "#num!", "#null!", "true", "false",   "tbd",  "tba",      "todo",      "?",     NULL};
    return span_is_any(text, WORDS);
}

bool word_is_blank(text_span text) {
    static const char *const WORDS[] = {"",   "-",   "--",   "---",  "–", "—",  "−",
                                        "x",  "×",   ".",    "·",    "*", "\\", "nan",
                                        "na", "n/a", "<na>", "null", NULL};
    return span_is_any(text, WORDS);
}

bool word_is_ellipsis(text_span text) {
    static const char *const WORDS[] = {"...", "…", "⋮", "⋯", "⋱", NULL};
    return span_is_any(text, WORDS);
}

bool word_is_type(text_span text) {
    static const char *const WORDS[] = {"<dbl>",  "<int>",   "<chr>",  "<fct>",   "<num>",
                                        "<char>", "i64",     "f64",    "str",     "int32",
                                        "int64",  "float64", "double", "varchar", NULL};
    return span_is_any(text, WORDS);
}

bool word_names_index(text_span text) {
    static const char *const WORDS[] = {"index", "id",    "#",      "no",         "no.",      "row",
                                        "name",  "label", "action", "unnamed: 0", "strategy", NULL};
    return span_is_any(text, WORDS) || contains(text, "\\", LONGEST_NAME);
}

bool word_may_name_table(text_span text) {
    static const char *const WORDS[] = {"payoff", "payoffs", "game", "strategies", "actions",
                                        "vs",     "vs.",     "p1",   "p2",         NULL};
    return span_is_any(text, WORDS) || word_names_player(text) || contains(text, "/", LONGEST_NAME);
}

bool word_names_player(text_span text) {
    static const char *const STARTS[] = {"player", "row player", "column player", NULL};
    return text.size <= LONGEST_NAME && starts_with_any(text, STARTS);
}

bool word_is_payoff(text_span text) {
    static const char *const STARTS[] = {"payoff", "utility", NULL};
    return starts_with_any(text, STARTS);
}

bool word_names_payoffs(text_span text) {
    static const char *const STARTS[] = {"value", "reward", "gain", "loss", "profit",
                                         "score", "result", "freq", NULL};
    return span_is(text, "0") || word_is_payoff(text) || starts_with_any(text, STARTS);
}

bool word_opens_title(text_span text) {
    static const char *const WORDS[] = {"game",    "table",    "player",  "matrix",   "figure",
                                        "example", "exercise", "problem", "question", NULL};
    return span_is_any(text, WORDS);
}

summary_kind word_summary(text_span label) {
    static const char *const SURE[] = {
        "total",          "totals",     "sum",     "grand total", "row total",  "row sum",
        "column total",   "column sum", "row min", "row minimum", "column max", "col max",
        "column maximum", NULL};
    static const char *const MAYBE[] = {
        "all",         "average",       "averages",    "avg",        "avg.",     "mean",
        "overall",     "min",           "max",         "minimum",    "maximum",  "maximin",
        "minimax",     "row minima",    "row max",     "col min",    "row mean", "row avg",
        "row average", "column maxima", "column mean", "column min", "col mean", "column average",
        "score",       "rank",          "win rate",    "Σ",          "∑",        "summe",
        "gesamt",      "somme",         "totale",      "suma",       "(all)",    "gesamtergebnis",
        "totaal",      "Итого",         "合計",        "合计",       "总计",     NULL};
    static const char *const OF_DECISIONS[] = {"best",
                                               "worst",
                                               "minima",
                                               "maxima",
                                               "row maximum",
                                               "column minimum",
                                               "maxmin",
                                               "minmax",
                                               "maximax",
                                               "security level",
                                               "prob",
                                               "prob.",
                                               "probabilities",
                                               "likelihood",
                                               "ev",
                                               "emv",
                                               NULL};
    static const char *const STARTS[] = {
        "total ",      "average ",   "avg ",           "mean ",          "overall ",  "expected ",
        "probability", "worst ",     "worst-",         "best case",      "best-case", "best payoff",
        "min payoff",  "max payoff", "minimum payoff", "maximum payoff", NULL};
    label.size -= label.size > 0 && label.bytes[label.size - 1] == ':';
    if (span_is_any(label, SURE)) {
        return SUMMARY_SURELY;
    }
    return span_is_any(label, MAYBE) || span_is_any(label, OF_DECISIONS) ||
                   starts_with_any(label, STARTS)
               ? SUMMARY_MAYBE
               : SUMMARY_NONE;
}

bool line_is_prompt(text_span line) {
    static const char *const STARTS[] = {"> ", ">>>", "in [", "out[", NULL};
    return span_equals(span_trim(line), (text_span){">", 1}) || starts_with_any(line, STARTS);
}

bool line_tells_of_omission(text_span line) {
    return contains(line, "max.print", LONGEST_REMARK) ||
           contains(line, " more row", LONGEST_REMARK) ||
           contains(line, " more variable", LONGEST_REMARK);
}
