/* The second pass over a table: converts the payoffs, and copies the labels. */
#ifndef API_FORMATS_TABLE_STORE_H
#define API_FORMATS_TABLE_STORE_H

#include "api/formats/table/survey.h"

/* Settles the survey's notation first. */
bool store_table(reader *in, const table_frame *frame, table_survey *seen, game_builder *game);

#endif
