#include "api/reply/notes.h"

#include <stdio.h>
#include <string.h>

static size_t corner_side(size_t actions) {
    return actions < CORNER_SIDE ? actions : CORNER_SIDE;
}

static void write_corner(writer *json, const input_reading *reading, size_t player) {
    write_array(json, player == 0 ? "A" : "B");
    for (size_t i = 0; i < corner_side(reading->rows); i++) {
        write_numbers(json, NULL, reading->corner[player][i], corner_side(reading->columns));
    }
    write_array_end(json);
}

static void write_reading(writer *json, const input_reading *reading) {
    write_object(json, NULL);
    write_object(json, "options");
    for (reading_option i = 0; i < SET_COUNT; i++) {
        if (reading->options.of[i]) {
            write_string(json, reading_option_name(i), reading->options.of[i]);
        }
    }
    write_object_end(json);
    write_count(json, "rows", reading->rows);
    write_count(json, "columns", reading->columns);
    write_corner(json, reading, 0);
    if (reading->has_b) {
        write_corner(json, reading, 1);
    }
    write_object_end(json);
}

void write_readings(writer *json, const input_remarks *remarks) {
    if (remarks->reading_count == 0) {
        return;
    }
    write_array(json, "readings");
    for (size_t i = 0; i < remarks->reading_count; i++) {
        write_reading(json, &remarks->readings[i]);
    }
    write_array_end(json);
}

static void write_note(writer *json, const input_note *note, const input_remarks *remarks) {
    write_object(json, NULL);
    write_string(json, "code", note->code);
    write_string(json, "detail", note->detail);
    if (note->line > 0) {
        write_count(json, "line", note->line);
    }
    if (strcmp(note->code, "ambiguous") == 0) {
        write_readings(json, remarks);
    }
    write_object_end(json);
}

void write_notes(writer *json, const input_remarks *remarks) {
    if (remarks->note_count == 0) {
        return;
    }
    write_array(json, "notes");
    for (size_t i = 0; i < remarks->note_count; i++) {
        write_note(json, &remarks->notes[i], remarks);
    }
    if (remarks->notes_left_out > 0) {
        input_note last = {.code = "more_notes"};
        snprintf(last.detail, sizeof last.detail, "Further notes were left out: %zu.",
                 remarks->notes_left_out);
        write_note(json, &last, remarks);
    }
    write_array_end(json);
}
