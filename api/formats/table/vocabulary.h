/* Words that say something about a table, in any letter case. */
#ifndef API_FORMATS_TABLE_VOCABULARY_H
#define API_FORMATS_TABLE_VOCABULARY_H

#include "api/formats/base/reader.h"

/* What stands for a value that is not there: NaN, #REF! or tbd. */
bool word_is_missing(text_span text);

/* What a chart has on its diagonal: nothing, a dash or an x. */
bool word_is_blank(text_span text);

bool word_is_ellipsis(text_span text);

/* A column's type, as R's tibbles and Polars print it under the header. */
bool word_is_type(text_span text);

/* The heading of row labels, such as `id` or `P1\P2`. */
bool word_names_index(text_span text);

/* Such as `P1/P2` or `Payoff`, which may head the row labels or be an action's name. */
bool word_may_name_table(text_span text);

/* Such as `Player 1`. */
bool word_names_player(text_span text);

/* The heading of the payoffs in the long layout, such as `value`. */
bool word_names_payoffs(text_span text);

/* Those of them that no action is called. */
bool word_is_payoff(text_span text);

/* The first word of a numbered title, such as `Game 1`. */
bool word_opens_title(text_span text);

typedef enum {
    SUMMARY_NONE,
    SUMMARY_MAYBE, /* `All` or `Average` can be an action as well */
    SUMMARY_SURELY
} summary_kind;

summary_kind word_summary(text_span label);

/* Whether a line is a command that was pasted with its output. */
bool line_is_prompt(text_span line);

/* Whether a remark says that the print-out left rows or columns out. */
bool line_tells_of_omission(text_span line);

#endif
