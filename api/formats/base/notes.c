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

input_remarks reader_remarks(const reader *in) {
    return in->remarks ? *in->remarks : (input_remarks){0};
}

void reader_retract(reader *in, const input_remarks *before) {
    *in->error = (problem){0};
    if (in->remarks) {
        *in->remarks = *before;
    }
}
