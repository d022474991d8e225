/* Margins of totals, averages, minima or maxima, in the last rows or columns of a table. */
#ifndef API_FORMATS_TABLE_TOTALS_H
#define API_FORMATS_TABLE_TOTALS_H

#include "api/formats/table/survey.h"
#include "api/formats/table/vocabulary.h"

/* The last labels of a header, as far as they name totals. */
typedef struct {
    size_t count;
    witness last;
} total_columns;

total_columns totals_in_header(reader *in, const table_frame *frame);

/* Whether what the survey left out sums the game up, or is no action of a chart that has the same
 * labels on both sides. */
bool totals_are_borne_out(reader *in, const table_frame *frame, const table_survey *seen,
                          const game_builder *game);

/* Whether the last row of a game, or its last column, is the sum or mean of the others. */
bool totals_hide_in(const game_builder *game, bool in_row);

/* Whether the first row, or column, is the sum or mean of the others, or is all that keeps the game
 * from being a chart with the same labels on both sides. */
bool totals_lead(const game_builder *game, bool in_row, summary_kind label);

/* Whether the first row, or column, is a probability distribution. */
bool totals_lead_as_weights(const game_builder *game, bool in_row);

void totals_remove_first(game_builder *game, bool row, bool column);

/* Takes the last row out of a game, or its last column, or both. */
void totals_remove(game_builder *game, bool row, bool column);

#endif
