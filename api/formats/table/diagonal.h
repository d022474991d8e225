/* Charts of each against each, which leave the diagonal blank. */
#ifndef API_FORMATS_TABLE_DIAGONAL_H
#define API_FORMATS_TABLE_DIAGONAL_H

#include "api/formats/table/survey.h"

/* Fills the cells of the diagonal that hold NaN: from the option `diagonal`, or else with half the
 * sum of mirrored cells, if that is constant. `mirrored` are the cells (0, 1) and (1, 0). */
bool diagonal_fill(reader *in, const table_survey *seen, const cell_value mirrored[2],
                   game_builder *game);

#endif
