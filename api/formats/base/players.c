#include "api/formats/base/players.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"

#include <stdio.h>

/* ---- Joining ---- */

/* Labels that differ suggest that one matrix is transposed, or in another order. */
static bool join_labels(reader *in, label_list *labels, const label_list *from_b,
                        const char *action) {
    if (labels->count == 0) {
        *labels = *from_b;
    }
    for (size_t i = 0; i < from_b->count; i++) {
        text_span a = labels->names[i];
        text_span b = from_b->names[i];
        if (!reader_spend(in, a.size + 1) || !span_equals(a, b)) {
            return problem_set(in->error, PROBLEM_INVALID_GAME,
                               "A labels a %s %s where B has %s. Both need player 1's actions as "
                               "rows, with the same labels in the same order.",
                               action, span_excerpt(a).text, span_excerpt(b).text);
        }
    }
    return true;
}

static excerpt name_or_order(text_span name, size_t index) {
    excerpt shown = span_excerpt(name);
    if (name.size == 0) {
        snprintf(shown.text, sizeof shown.text, "number %zu", index + 1);
    }
    return shown;
}

bool players_join(reader *in, game_builder *game, const game_builder *second, const char *noun,
                  const text_span names[2]) {
    if (game->payoffs[1].values || second->payoffs[1].values) {
        size_t which = second->payoffs[1].values != NULL;
        return problem_set(in->error, PROBLEM_INVALID_GAME,
                           "The %s %s holds both players' payoffs. Send it alone, or send one "
                           "matrix in each of A and B.",
                           noun, name_or_order(names[which], which).text);
    }
    if (second->rows != game->rows || second->columns != game->columns) {
        problem_set(in->error, PROBLEM_INVALID_GAME,
                    "B is %zu by %zu, but A is %zu by %zu. They must have the same shape.",
                    second->rows, second->columns, game->rows, game->columns);
        return problem_at_pointer(in->error, "/B");
    }
    game->payoffs[1] = second->payoffs[0];
    return join_labels(in, &game->labels[0], &second->labels[0], "row") &&
           join_labels(in, &game->labels[1], &second->labels[1], "column");
}

/* ---- Picking ---- */

/* In a linear program `a` and `b` are vectors, so those count only as matrices. */
static bool is_named(const player_candidate *candidate, const char *name) {
    return candidate->is_vector ? span_equals(candidate->name, span_of(name))
                                : span_is(candidate->name, name);
}

static size_t find_named(const player_candidate *candidates, size_t count, const char *name) {
    size_t found = count;
    for (size_t i = count; i-- > 0;) {
        if (is_named(&candidates[i], name) &&
            (found == count || span_equals(candidates[i].name, span_of(name)))) {
            found = i;
        }
    }
    return found;
}

/* Vectors count only where there is nothing else. Returns how many there are, even past two. */
static size_t pick_in_order(const player_candidate *candidates, size_t count, size_t picked[2]) {
    bool has_matrix = false;
    for (size_t i = 0; i < count; i++) {
        has_matrix |= !candidates[i].is_vector || is_named(&candidates[i], "A");
    }
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        const player_candidate *next = &candidates[i];
        if (!has_matrix || !next->is_vector || is_named(next, "A") || is_named(next, "B")) {
            picked[found++ > 0] = i;
        }
    }
    return found;
}

/* The player that a name such as `u2`, `payoff_B` or `row_payoffs` points to, or 0. */
static int player_hinted(text_span name) {
    static const char *const ENDS[2][6] = {{"1", "_a", "_A", "_row", NULL},
                                           {"2", "_b", "_B", "_col", "_column", NULL}};
    static const char *const LETTERS[] = {"A", "B"};
    static const char *const STARTS[] = {"row", "col"};
    for (int i = 0; i < 2; i++) {
        bool is_hinted = span_is(name, LETTERS[i]) || span_starts_in_any_case(name, STARTS[i]);
        for (const char *const *end = ENDS[i]; *end; end++) {
            is_hinted |= span_ends_with(name, *end);
        }
        if (is_hinted) {
            return i + 1;
        }
    }
    return 0;
}

static void order_two(reader *in, const player_candidate *candidates, const char *noun,
                      size_t picked[2]) {
    text_span first = candidates[picked[0]].name;
    text_span second = candidates[picked[1]].name;
    if (span_is(first, "B") || span_is(second, "A") ||
        (player_hinted(first) == 2 && player_hinted(second) == 1)) {
        size_t earlier = picked[0];
        picked[0] = picked[1];
        picked[1] = earlier;
    }
    reader_note(in, candidates[picked[1]].place, "convention",
                "The %s %s was read as player 1's payoffs, and %s as player 2's. Name them A and B "
                "to choose.",
                noun, name_or_order(candidates[picked[0]].name, picked[0]).text,
                name_or_order(candidates[picked[1]].name, picked[1]).text);
}

/* Returns how many were picked, or 0 with an error. */
static size_t pick(reader *in, const player_source *source, size_t picked[2]) {
    const player_candidate *candidates = source->candidates;
    size_t count = source->count;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (candidates[i].player > 0) {
            picked[candidates[i].player - 1] = i;
            found++;
        }
    }
    if (found > 0) {
        return found;
    }
    picked[0] = find_named(candidates, count, "A");
    picked[1] = find_named(candidates, count, "B");
    if (picked[0] < count && picked[1] < count) {
        return 2;
    }
    found = pick_in_order(candidates, count, picked);
    if (found == 0 || found > 2) {
        reader_fail(in, found ? candidates[picked[1]].place : NULL, PROBLEM_INVALID_GAME,
                    "A game is one matrix or two, and there are %zu here. Name the players' "
                    "payoffs A and B.",
                    found);
        return 0;
    }
    if (found == 2) {
        order_two(in, candidates, source->noun, picked);
    }
    return found;
}

bool players_read(reader *in, const player_source *source, game_builder *game) {
    const player_candidate *candidates = source->candidates;
    size_t picked[2] = {0};
    size_t found = pick(in, source, picked);
    if (found == 0) {
        return false;
    }
    for (size_t i = 0; i < source->count; i++) {
        if (i != picked[0] && i != picked[found - 1]) {
            reader_note(in, candidates[i].place, "passed_over", "The %s %s was passed over.",
                        source->noun, name_or_order(candidates[i].name, i).text);
        }
    }
    game_builder second = {0};
    return source->read(in, source->context, picked[0], game) &&
           (found == 1 ||
            (source->read(in, source->context, picked[1], &second) &&
             players_join(in, game, &second, source->noun,
                          (text_span[]){candidates[picked[0]].name, candidates[picked[1]].name})));
}

/* ---- Arrays of three axes ---- */

player_axes players_find_axes(reader *in, const size_t shape[3], player_axes usual,
                              const char *place) {
    static const char DOUBT[] =
        "This could be two rows of [a, b] pairs, or the two matrices [A, B].";
    const char *cells = in->settings->cells;
    bool pairs = shape[2] == 2 && !option_is(cells, "numbers");
    bool matrices = shape[0] == 2 && !option_is(cells, "pairs");
    in->heeded |= INPUT_CELLS;
    if (pairs != matrices) {
        return pairs ? AXES_PAIRS : AXES_MATRICES;
    }
    if (!pairs) {
        reader_fail(in, place, PROBLEM_INVALID_GAME,
                    "The array has the shape (%zu, %zu, %zu). Two matrices have (2, m, n), and "
                    "cells=pairs has (m, n, 2). For many games, set `batch`.",
                    shape[0], shape[1], shape[2]);
        return AXES_UNKNOWN;
    }
    if (usual == AXES_UNKNOWN) {
        reader_fail(in, place, PROBLEM_INVALID_GAME,
                    "%s In JSON, name them `payoffs`, or `A` and `B`.", DOUBT);
    }
    if (usual != AXES_PAIRS) {
        reader_propose(in, reading_with(SET_CELLS, "pairs"), place, "%s", DOUBT);
    }
    if (usual != AXES_MATRICES) {
        reader_propose(in, reading_with(SET_CELLS, "numbers"), place, "%s", DOUBT);
    }
    return usual;
}
