#include "api/formats/table/matrix.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/table/asides.h"
#include "api/formats/table/store.h"
#include "api/formats/table/totals.h"

enum {
    FEWEST_CONVINCING = 3 /* totals that are right; fewer may be so by chance */
};

/* ---- Totals ---- */

static const char *totals_name(bool has_row, bool has_column) {
    static const char *const NAMES[2][2] = {{"none", "column"}, {"row", "both"}};
    return NAMES[has_row][has_column];
}

static void propose_totals(reader *in, bool has_row, bool has_column, const witness *label) {
    reader_propose(in, reading_with(SET_TOTALS, totals_name(has_row, has_column)), label->row,
                   "%s could label an action, or a margin of totals.",
                   span_excerpt(label->cell.text).text);
}

static void tell_totals(reader *in, const table_survey *seen, const total_columns *header,
                        totals_plan plan) {
    if (plan.columns > 0) {
        reader_note(in, header->last.row, "totals", "The column %s%s passed over as totals.",
                    span_excerpt(header->last.cell.text).text,
                    plan.columns == 1 ? " was" : ", and those like it, were");
    }
    if (seen->total_rows > 0) {
        reader_note(in, seen->last_labels[0].row, "totals", "The row %s%s passed over as totals.",
                    span_excerpt(seen->last_labels[0].cell.text).text,
                    seen->total_rows == 1 ? " was" : ", and those like it, were");
    }
}

static summary_kind summary_of(const witness *label) {
    return label->row ? word_summary(cell_without_emphasis(label->cell.text)) : SUMMARY_NONE;
}

/* After every row and column was read as an action: doubts those that look like totals. */
static bool doubt_totals(reader *in, const table_frame *frame, const total_columns *header,
                         const table_survey *seen, const game_builder *game, bool is_read) {
    const witness *row = &seen->last_labels[0];
    bool is_labelled = frame->is_labelled || frame->header;
    bool has_row = (seen->rows > 1 && summary_of(row)) ||
                   (is_read && frame->is_labelled && totals_hide_in(game, true));
    bool has_column =
        header->count > 0 || (is_read && frame->header && totals_hide_in(game, false));
    /* A chart that is not square may have a margin of another name. */
    if (!seen->is_complete && is_labelled && seen->diagonal.row && seen->columns > 2) {
        has_row = has_column = true;
    }
    /* The survey stops at the empty corner between two margins. */
    has_row |= !seen->is_complete && header->count > 0 && frame->is_labelled;
    const witness *label = has_row && row->row ? row : &header->last;
    if (has_row || has_column) {
        propose_totals(in, has_row, has_column, label);
    }
    if (has_row && has_column) {
        propose_totals(in, true, false, label);
        propose_totals(in, false, true, label);
    }
    label = summary_of(row) == SUMMARY_SURELY && seen->rows > 1 ? row : &header->last;
    if (!is_read || in->settings->labels || summary_of(label) != SUMMARY_SURELY ||
        (label != row && header->count == 0)) {
        return is_read;
    }
    propose_totals(in, false, false, label);
    return table_fail(in, label->row, label->cell.column,
                      "%s looks like a summary, but its numbers do not sum the others up.",
                      span_excerpt(label->cell.text).text);
}

/* Totals are passed over where both their label and their numbers show what they are. */
static bool read_frame(reader *in, const table_frame *frame, table_survey *seen,
                       game_builder *game) {
    const char *asked = in->settings->totals;
    total_columns header = totals_in_header(in, frame);
    totals_plan plan = {.columns = header.count, .named_rows = true};
    if (asked) {
        plan.named_rows = plan.last_row = option_is(asked, "row") || option_is(asked, "both");
        bool has_column =
            (option_is(asked, "column") || option_is(asked, "both")) && frame->width > 1;
        plan.columns = has_column ? header.count + (header.count == 0) : 0;
    } else if (in->settings->labels) {
        plan = (totals_plan){0};
    }
    input_remarks before = reader_remarks(in);
    bool is_read = survey_table(in, frame, plan, seen) && store_table(in, frame, seen, game);
    bool has_totals = plan.columns + seen->total_rows > 0;
    if (asked || (is_read && has_totals && totals_are_borne_out(in, frame, seen, game))) {
        if (is_read) {
            tell_totals(in, seen, &header, plan);
        }
        const witness *label = plan.columns > 0 ? &header.last : &seen->last_labels[0];
        if (!asked && (plan.columns == 0 || seen->total_rows == 0) &&
            summary_of(label) == SUMMARY_MAYBE && !seen->diagonal.row &&
            (plan.columns > 0 ? seen->rows : seen->columns) < FEWEST_CONVINCING) {
            propose_totals(in, false, false, label);
        }
        return is_read;
    }
    if (has_totals && in->error->code != PROBLEM_TOO_LARGE) {
        reader_retract(in, &before);
        is_read =
            survey_table(in, frame, (totals_plan){0}, seen) && store_table(in, frame, seen, game);
    }
    return doubt_totals(in, frame, &header, seen, game, is_read);
}

static bool ends_in_total(const label_list *labels) {
    return labels->count > 1 && word_summary(labels->names[labels->count - 1]) != SUMMARY_NONE;
}

void matrix_trim_totals(reader *in, const char *place, game_builder *game) {
    const char *asked = in->settings->totals;
    bool is_named[2];
    bool goes[2];
    for (size_t side = 0; side < 2; side++) {
        is_named[side] = !asked && ends_in_total(&game->labels[side]);
        bool is_asked =
            option_is(asked, "both") || option_is(asked, totals_name(side == 0, side == 1));
        goes[side] = (is_asked && (side == 0 ? game->rows : game->columns) > 1) ||
                     (is_named[side] && totals_hide_in(game, side == 0));
    }
    if (goes[0] < is_named[0] || goes[1] < is_named[1]) {
        reader_propose(in, reading_with(SET_TOTALS, totals_name(is_named[0], is_named[1])), place,
                       "The last row or column could be an action, or a margin of totals.");
    }
    if (goes[0] || goes[1]) {
        totals_remove(game, goes[0], goes[1]);
        reader_note(in, place, "totals", "The last %s passed over as totals.",
                    goes[0] && goes[1] ? "row and column were"
                    : goes[0]          ? "row was"
                                       : "column was");
    }
}

void matrix_trim_leading_totals(reader *in, game_builder *game) {
    bool goes[2];
    for (size_t side = 0; side < 2; side++) {
        const label_list *labels = &game->labels[side];
        summary_kind label = labels->count > 1 ? word_summary(labels->names[0]) : SUMMARY_NONE;
        goes[side] = !in->settings->totals && !in->settings->labels && label != SUMMARY_NONE &&
                     (totals_lead(game, side == 0, label) ||
                      (span_starts_in_any_case(labels->names[0], "prob") &&
                       totals_lead_as_weights(game, side == 0)));
        if (goes[side]) {
            reader_note(in, NULL, "totals", "The %s %s was passed over as totals.",
                        side == 0 ? "row" : "column", span_excerpt(labels->names[0]).text);
        }
    }
    if (goes[0] || goes[1]) {
        totals_remove_first(game, goes[0], goes[1]);
    }
}

/* ---- The whole ---- */

static void tell_labels(reader *in, const candidate *best, const table_survey *seen) {
    if (best->takes_numbers && !in->settings->labels) {
        reader_note(in, best->frame.header ? best->frame.header : best->frame.body, "labels",
                    "Numbers in the first %s were taken for labels.",
                    !best->frame.header       ? "column"
                    : best->frame.is_labelled ? "row or column"
                                              : "row");
    }
    if (seen->caption.row) {
        reader_note(in, seen->caption.row, "caption",
                    "%s and any other text beside the labels was passed over.",
                    span_excerpt(seen->caption.cell.text).text);
    }
}

/* With decimal commas, one column under its label looks like two under a title. */
static void doubt_commas(reader *in, const table_choice *choice) {
    const table_frame *frame = &choice->ranked[0].frame;
    if (frame->separator == ',' && frame->width == 2 && !frame->is_labelled &&
        choice->is_under_one_word) {
        reader_propose(in, reading_with(SET_DECIMAL, "comma"), frame->body,
                       "The commas could separate two columns, or be the decimal marks of one.");
    }
}

bool matrix_read(const separator_survey *separators, const char *start, table_block *block,
                 game_builder *game) {
    reader *in = separators->likeliest->in;
    table_choice choice;
    if (!choice_make(&choice, separators)) {
        return false;
    }
    const candidate *best = choice.ranked;
    table_survey seen;
    block->frame = best->frame;
    size_t proposals = reader_remarks(in).proposal_count;
    bool is_read = read_frame(in, &best->frame, &seen, game);
    /* A refusal that has made proposals of its own is no doubt about the frame. */
    bool is_explained = !is_read && reader_remarks(in).proposal_count > proposals;
    block->rest = seen.rest;
    block->fault = *in->error;
    is_read = is_read && choice_confirm(in, &choice) &&
              asides_tell(in, &best->frame, start, seen.footer, seen.rest ? seen.rest : in->end);
    choice_propose(in, &choice, !is_read && !is_explained);
    if (is_read) {
        *in->error = (problem){0};
        tell_labels(in, best, &seen);
        doubt_commas(in, &choice);
    }
    return is_read;
}
