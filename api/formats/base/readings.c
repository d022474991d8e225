#include "api/formats/base/readings.h"

#include "api/formats/base/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_ADVISED = 3, /* readings that a sentence names */
    ADVICE_BYTES = 256
};

static const struct {
    const char *name;
    size_t offset;
    unsigned bit; /* that a reader sets in `heeded` if it has a use for the option */
} OPTIONS[SET_COUNT] = {
    [SET_FORMAT] = {"format", offsetof(input_settings, format), 0},
    [SET_SHEET] = {"sheet", offsetof(input_settings, sheet), INPUT_SHEET},
    [SET_ORIENT] = {"orient", offsetof(input_settings, orient), INPUT_ORIENT},
    [SET_LAYOUT] = {"layout", offsetof(input_settings, layout), INPUT_TABLE},
    [SET_SEPARATOR] = {"separator", offsetof(input_settings, separator), INPUT_TABLE},
    [SET_LABELS] = {"labels", offsetof(input_settings, labels), INPUT_TABLE},
    [SET_PAYOFF_COLUMNS] = {"payoff_columns", offsetof(input_settings, payoff_columns),
                            INPUT_TABLE},
    [SET_COMMENTS] = {"comments", offsetof(input_settings, comments), INPUT_TABLE},
    [SET_TOTALS] = {"totals", offsetof(input_settings, totals), INPUT_TABLE},
    [SET_CELLS] = {"cells", offsetof(input_settings, cells), INPUT_CELLS},
    [SET_DECIMAL] = {"decimal", offsetof(input_settings, decimal), INPUT_TABLE},
    [SET_DIAGONAL] = {"diagonal", offsetof(input_settings, diagonal), INPUT_TABLE},
};

const char *reading_option_name(reading_option option) {
    return OPTIONS[option].name;
}

reading_options reading_with(reading_option option, const char *value) {
    reading_options options = {0};
    options.of[option] = value;
    return options;
}

static const char **setting_of(input_settings *settings, reading_option option) {
    return (const char **)(void *)((char *)settings + OPTIONS[option].offset);
}

/* ---- Proposing ---- */

static bool same_options(const reading_options *left, const reading_options *right) {
    bool same = true;
    for (reading_option i = 0; i < SET_COUNT; i++) {
        same &= left->of[i] ? option_is(right->of[i], left->of[i]) : !right->of[i];
    }
    return same;
}

/* Returns the list's own copy, or NULL for one that it has already, or has no room for. */
static input_proposal *add_proposal(reader *in, const input_proposal *proposal) {
    input_remarks *remarks = in->remarks;
    for (size_t i = 0; i < remarks->proposal_count; i++) {
        if (same_options(&remarks->proposals[i].options, &proposal->options)) {
            return NULL;
        }
    }
    if (!remarks->proposals) {
        remarks->proposals = reader_take(in, MOST_PROPOSALS, sizeof *proposal);
    }
    if (!remarks->proposals || remarks->proposal_count == MOST_PROPOSALS) {
        return NULL;
    }
    input_proposal *kept = &remarks->proposals[remarks->proposal_count++];
    *kept = *proposal;
    for (reading_option i = 0; i < SET_COUNT; i++) {
        const char *value = proposal->options.of[i];
        char *copy = value ? reader_take(in, strlen(value) + 1, 1) : NULL;
        kept->options.of[i] = copy ? memcpy(copy, value, strlen(value) + 1) : NULL;
    }
    return kept;
}

void reader_propose(reader *in, reading_options options, const char *place, const char *format,
                    ...) {
    input_proposal *kept =
        in->remarks ? add_proposal(in, &(input_proposal){.options = options}) : NULL;
    if (kept) {
        kept->line = place ? reader_line_of(in, place) : 0;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(kept->doubt, sizeof kept->doubt, format, arguments);
        va_end(arguments);
    }
}

/* ---- Trying ---- */

typedef struct {
    reader *in;
    body_reading *read;
    const void *context;
    bool is_refused;
    uint64_t seen[MOST_READINGS + 1]; /* fingerprints of the games so far */
    size_t seen_count;
    char advice[ADVICE_BYTES];
} trials;

/* FNV-1a over the size and the payoffs, a word at a time, with the high half folded back in. */
static uint64_t fingerprint(const game_builder *game) {
    static const uint64_t PRIME = 0x100000001B3;
    uint64_t hash = game->rows * PRIME + game->columns;
    for (size_t player = 0; player < 2 && game->payoffs[player].values; player++) {
        for (size_t k = 0; k < game->rows * game->columns; k++) {
            uint64_t bits = 0;
            memcpy(&bits, &game->payoffs[player].values[k], sizeof bits);
            hash = (hash ^ bits ^ hash >> 32) * PRIME;
        }
    }
    return hash;
}

static bool is_new_game(trials *all, const game_builder *game) {
    uint64_t hash = fingerprint(game);
    for (size_t i = 0; i < all->seen_count; i++) {
        if (all->seen[i] == hash) {
            return false;
        }
    }
    all->seen[all->seen_count++] = hash;
    return true;
}

static void advise(trials *all, const reading_options *options, const game_builder *game) {
    char *text = all->advice;
    const char *joint = *text ? ", or " : " Set ";
    for (reading_option i = 0; i < SET_COUNT; i++) {
        if (options->of[i]) {
            size_t size = strlen(text);
            snprintf(text + size, ADVICE_BYTES - size, "%s%s=%s", joint, OPTIONS[i].name,
                     options->of[i]);
            joint = "&";
        }
    }
    size_t size = strlen(text);
    snprintf(text + size, ADVICE_BYTES - size, " for %zu by %zu%s", game->rows, game->columns,
             game->payoffs[1].values ? " pairs" : "");
}

static void offer(reader *in, input_settings *settings, const game_builder *game) {
    input_remarks *remarks = in->remarks;
    if (!remarks->readings &&
        !(remarks->readings = reader_take(in, MOST_READINGS, sizeof(input_reading)))) {
        return;
    }
    input_reading *reading = &remarks->readings[remarks->reading_count++];
    *reading = (input_reading){
        .rows = game->rows, .columns = game->columns, .has_b = game->payoffs[1].values != NULL};
    for (reading_option i = 0; i < SET_COUNT; i++) {
        reading->options.of[i] = *setting_of(settings, i);
    }
    for (size_t player = 0; player < 2 && game->payoffs[player].values; player++) {
        const double *values = game->payoffs[player].values;
        for (size_t i = 0; i < game->rows && i < CORNER_SIDE; i++) {
            for (size_t j = 0; j < game->columns && j < CORNER_SIDE; j++) {
                reading->corner[player][i][j] = values[i * game->columns + j];
            }
        }
    }
}

/* One option may only uncover the next doubt, so a trial's own proposals join the list. */
static void follow_up(reader *in, const input_proposal *tried, const input_remarks *found) {
    for (size_t k = 0; k < found->proposal_count; k++) {
        input_proposal both = *tried;
        for (reading_option i = 0; i < SET_COUNT; i++) {
            if (!both.options.of[i]) {
                both.options.of[i] = found->proposals[k].options.of[i];
            }
        }
        add_proposal(in, &both);
    }
}

/* A request is refused for an option that its format has no use for. */
static bool heeds_all(const reader *trial, input_settings *settings) {
    bool all = true;
    for (reading_option i = 0; i < SET_COUNT; i++) {
        all &= !*setting_of(settings, i) || !(OPTIONS[i].bit & ~trial->heeded);
    }
    return all;
}

/* Returns whether the proposal was offered. */
static bool try_proposal(trials *all, const input_proposal *proposal) {
    reader *in = all->in;
    input_settings settings = *in->settings;
    for (reading_option i = 0; i < SET_COUNT; i++) {
        const char **setting = setting_of(&settings, i);
        if (proposal->options.of[i] && *setting && !all->is_refused) {
            return false; /* the user has settled this */
        }
        *setting = proposal->options.of[i] ? proposal->options.of[i] : *setting;
    }
    region memory = {.limits = settings.limits};
    problem error = {0};
    input_remarks remarks = {0};
    reader trial = {.settings = &settings,
                    .error = &error,
                    .memory = &memory,
                    .remarks = &remarks,
                    .is_silent = true};
    game_builder game = {0};
    bool works = all->read(&trial, all->context, &game) && trial.halt == SADDLE_OK;
    in->halt = trial.halt;
    bool is_offered = works && heeds_all(&trial, &settings) && is_new_game(all, &game);
    if (is_offered) {
        if (in->remarks->reading_count < MOST_ADVISED) {
            advise(all, &proposal->options, &game);
        }
        offer(in, &settings, &game);
    }
    follow_up(in, proposal, &remarks);
    region_clear(&memory);
    return is_offered;
}

static void note_doubt(reader *in, const input_proposal *first, const char *advice) {
    input_remarks *remarks = in->remarks;
    /* No other note may crowd this one out. */
    if (remarks->note_count == MOST_NOTES) {
        remarks->note_count--;
        remarks->notes_left_out++;
    }
    reader_note(in, NULL, "ambiguous", "%s%s.", first->doubt, advice);
    if (in->halt == SADDLE_OK) {
        remarks->notes[remarks->note_count - 1].line = first->line;
    }
}

void readings_try(reader *in, body_reading *read, const void *context, const game_builder *taken) {
    const input_remarks *remarks = in->remarks;
    if (remarks->proposal_count == 0 || in->halt != SADDLE_OK ||
        (!taken && in->error->code == PROBLEM_TOO_LARGE)) {
        return;
    }
    trials all = {.in = in, .read = read, .context = context, .is_refused = !taken};
    if (taken) {
        is_new_game(&all, taken);
    }
    const input_proposal *first = NULL;
    for (size_t i = 0; i < remarks->proposal_count && remarks->reading_count < MOST_READINGS &&
                       in->halt == SADDLE_OK;
         i++) {
        if (try_proposal(&all, &remarks->proposals[i]) && !first) {
            first = &remarks->proposals[i];
        }
    }
    if (first && taken) {
        note_doubt(in, first, all.advice);
    } else if (first) {
        reader_explain(in, "", all.advice);
        reader_explain(in, "", ".");
    }
}
