/* What is said of the frames that came close to the best. */
#include "api/formats/base/readings.h"
#include "api/formats/table/choice.h"

#include <stdio.h>

enum {
    MOST_OFFERED_COST = COST_ODD + COST_TITLE /* above the best, for a way out of a refusal */
};

typedef struct {
    const char *row;
    size_t column;
    const char *text;
} doubt;

static doubt doubt_between(const table_frame *best, const table_frame *other) {
    if (best->separator != other->separator) {
        return (doubt){best->body, 0, "The cells could be separated in another way."};
    }
    if (best->body != other->body) {
        const table_frame *higher = best->body < other->body ? best : other;
        return (doubt){higher->body, higher->left - (higher->is_labelled && higher->left > 0),
                       "The first row could label the columns, or hold payoffs."};
    }
    if (best->is_labelled && other->is_labelled) {
        return (doubt){best->body, 0,
                       "The first number in each row could be a part of its label, or a payoff."};
    }
    return (doubt){best->body, best->left < other->left ? best->left : other->left,
                   "The first column could label the rows, or hold payoffs."};
}

/* Sets the fewest options that make a frame the cheapest. */
static void propose(reader *in, const table_choice *choice, size_t index) {
    const table_frame *frame = &choice->ranked[index].frame;
    const table_frame *best = &choice->ranked[0].frame;
    char width[24];
    snprintf(width, sizeof width, "%zu", frame->width);
    reading_options options =
        reading_with(SET_PAYOFF_COLUMNS, choice->ranked[index].needs_width ? width : NULL);
    bool needs_labels = frame->separator == best->separator;
    for (size_t i = 0; i < choice->count; i++) {
        const table_frame *cheaper = &choice->ranked[i].frame;
        if (i != index && cheaper->separator == frame->separator &&
            choice->ranked[i].cost <= choice->ranked[index].cost) {
            needs_labels = true;
            bool is_alike =
                frame_labels(cheaper) == frame_labels(frame) && cheaper->width != frame->width;
            options.of[SET_PAYOFF_COLUMNS] = is_alike ? width : options.of[SET_PAYOFF_COLUMNS];
        }
    }
    options.of[SET_SEPARATOR] =
        frame->separator == best->separator ? NULL : separator_name(frame->separator);
    options.of[SET_LABELS] = needs_labels && !in->settings->labels ? frame_labels(frame) : NULL;
    doubt why = doubt_between(best, frame);
    reader_propose(in, options, why.row, "%s", why.text);
}

static bool is_tied(const table_choice *choice) {
    const candidate *best = choice->ranked;
    return choice->count > 1 && best[1].cost == best->cost && best[1].faults + best->faults == 0 &&
           !best[1].is_odd && best[1].frame.separator == best->frame.separator;
}

void choice_propose(reader *in, const table_choice *choice, bool is_refused) {
    int most = choice->ranked[0].cost + (is_refused ? MOST_OFFERED_COST : COST_DOUBT);
    bool is_doubted = is_tied(choice) || choice->misfit.start || choice->ranked[0].is_odd ||
                      choice->ranked[0].needs_width;
    most = is_tied(choice) ? choice->ranked[0].cost + COST_DOUBT : most;
    /* Of the ways out, only those near the likeliest are worth offering. */
    for (size_t i = is_doubted ? 0 : 1; i < choice->count && is_refused; i++) {
        int near = choice->ranked[i].cost + COST_TITLE;
        most = choice->ranked[i].faults == 0 && near < most ? near : most;
    }
    for (size_t i = is_refused && is_doubted ? 0 : 1; i < choice->count; i++) {
        if (choice->ranked[i].cost <= most && choice->ranked[i].faults == 0) {
            propose(in, choice, i);
        }
    }
}

bool choice_confirm(reader *in, const table_choice *choice) {
    const candidate *best = choice->ranked;
    if (is_tied(choice)) {
        doubt why = doubt_between(&best->frame, &best[1].frame);
        return table_fail(in, why.row, why.column, "%s", why.text);
    }
    if (best->is_odd) {
        const char *row = best->frame.header ? best->frame.header : best->frame.body;
        table_cursor cursor = table_cursor_in(in, row, best->frame.separator);
        return table_fail(in, row, 0, "%s could hold labels, or faulty payoffs.",
                          span_excerpt(span_trim(table_skip_line(&cursor))).text);
    }
    const row_shape *misfit = &choice->misfit;
    return !misfit->start ||
           table_fail(in, misfit->start, misfit->first.column,
                      "The labels from %s on fill columns %zu to %zu, but the rows below fill "
                      "columns %zu to %zu. Give each column one label.",
                      span_excerpt(misfit->first.text).text, misfit->first.column + 1, misfit->end,
                      best->frame.left - best->frame.is_labelled + 1,
                      best->frame.left + best->frame.width);
}
