/* Weighs every frame that might fit a table, under every separator that might cut it. */
#ifndef API_FORMATS_TABLE_CHOICE_H
#define API_FORMATS_TABLE_CHOICE_H

#include "api/formats/table/candidate.h"
#include "api/formats/table/separators.h"

enum {
    MOST_RANKED = 16
};

/* The cheapest frames that give different payoffs, in order. */
typedef struct {
    size_t count;
    candidate ranked[MOST_RANKED];
    row_shape misfit; /* labels that stand just above the best frame and do not fit it, if any */
    bool is_under_one_word; /* the best frame has such a title, and no header */
} table_choice;

/* Starts from the head under the likeliest separator. False, with an error, if nothing fits. */
bool choice_make(table_choice *choice, const separator_survey *separators);

/* Proposes the frames that come close to the best, or after a refusal any that has no fault. */
void choice_propose(reader *in, const table_choice *choice, bool is_refused);

/* Refuses a best frame that fits every cell, but is tied, or contradicts the header. */
bool choice_confirm(reader *in, const table_choice *choice);

#endif
