#include "api/formats/base/notes.h"

#include <stdarg.h>
#include <stdio.h>

/* The lists are taken on first use, since most bodies need neither. */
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

static void copy_corner(const game_builder *game, size_t player, input_reading *reading) {
    for (size_t i = 0; i < game->rows && i < CORNER_SIDE; i++) {
        for (size_t j = 0; j < game->columns && j < CORNER_SIDE; j++) {
            reading->corner[player][i][j] = game->payoffs[player].values[i * game->columns + j];
        }
    }
}

void reader_offer(reader *in, const reading_option *options, const game_builder *game) {
    input_remarks *remarks = in->remarks;
    if (!remarks || remarks->reading_count == MOST_READINGS) {
        return;
    }
    if (!remarks->readings &&
        !(remarks->readings = reader_take(in, MOST_READINGS, sizeof(input_reading)))) {
        return;
    }
    input_reading *reading = &remarks->readings[remarks->reading_count++];
    *reading = (input_reading){
        .rows = game->rows, .columns = game->columns, .has_b = game->payoffs[1].values != NULL};
    for (size_t i = 0; i < MOST_READING_OPTIONS && options[i].name; i++) {
        reading->options[i] = options[i];
    }
    copy_corner(game, 0, reading);
    if (reading->has_b) {
        copy_corner(game, 1, reading);
    }
}
