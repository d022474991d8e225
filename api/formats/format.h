/* The formats. Each has a reader, a test that knows it by its content, and a row in format.c. */
#ifndef API_FORMATS_FORMAT_H
#define API_FORMATS_FORMAT_H

#include "api/formats/base/builder.h"

/* Both functions find the cursor at the start of the text. */
typedef struct {
    const char *name; /* the value of the option `format` */
    bool is_binary;   /* otherwise the text is converted to UTF-8 first */
    bool (*recognise)(reader *in);
    bool (*read)(reader *in, game_builder *game);
} input_format;

/* NULL, with an error that lists the names, for an unknown one. */
const input_format *format_named(reader *in, const char *name);

/* The binary format, or the text format, that the reader holds. NULL if it is not binary. */
const input_format *format_recognise(reader *in, bool binary);

/* Refuses archives, workbooks and other files that are known and not read. */
bool format_check_supported(reader *in);

bool json_recognise(reader *in);

bool npz_recognise(reader *in);
bool npz_read(reader *in, game_builder *game);

bool xlsx_recognise(reader *in);
bool xlsx_read(reader *in, game_builder *game);

bool literal_recognise(reader *in);
bool literal_read(reader *in, game_builder *game);

/* For a text that starts as JSON does, and has failed as such with the reader's error. */
bool literal_read_instead(reader *in, game_builder *game);

bool nfg_recognise(reader *in);
bool nfg_read(reader *in, game_builder *game);

bool lrs_recognise(reader *in);
bool lrs_read(reader *in, game_builder *game);

bool table_read(reader *in, game_builder *game);

#endif
