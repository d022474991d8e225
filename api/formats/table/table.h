/* Tables that another format has written out as text. */
#ifndef API_FORMATS_TABLE_TABLE_H
#define API_FORMATS_TABLE_TABLE_H

#include "api/formats/base/builder.h"

/* As table_read, for a text whose cells are known to be parted by tabs. */
bool table_read_tabbed(reader *in, game_builder *game);

#endif
