#include "api/formats/base/notes.h"

#include <stdarg.h>
#include <stdio.h>

/* The list is taken on first use, since most bodies need none. */
void reader_note(reader *in, const char *place, const char *code, const char *format, ...) {
    input_remarks *remarks = in->remarks;
    if (!remarks || in->is_silent) {
        return;
    }
    if (remarks->note_count == MOST_NOTES) {
        remarks->notes_left_out++;
        return;
    }
    if (!remarks->notes && !(remarks->notes = reader_take(in, MOST_NOTES, sizeof(input_note)))) {
        return;
    }
    input_note *note = &remarks->notes[remarks->note_count++];
    *note = (input_note){.code = code, .line = place ? reader_line_of(in, place) : 0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note->detail, sizeof note->detail, format, arguments);
    va_end(arguments);
}
