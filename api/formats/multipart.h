/* The parts of a multipart/form-data body, as RFC 7578 has it. */
#ifndef API_FORMATS_MULTIPART_H
#define API_FORMATS_MULTIPART_H

#include "api/formats/base/reader.h"

enum {
    MOST_PARTS = 40 /* well above the game's parts and all the options together */
};

typedef struct {
    text_span boundary; /* with its two leading dashes */
    bool ended;
} multipart;

typedef struct {
    text_span name, content;
    text_span charset; /* empty unless the part declares one */
    bool is_file;
    bool is_unused; /* an empty box or an unchosen file, which browsers send all the same */
} form_part;

/* Whether the reader's text is a form. If so, the cursor is left after its first boundary. */
bool multipart_begin(reader *in, multipart *form);

/* Reads the next part. Call it until the form has ended. */
bool multipart_next(reader *in, multipart *form, form_part *part);

#endif
