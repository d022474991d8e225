/* First, since gmp.h declares gmp_fprintf only after it. */
#include <stdio.h>

#include "tests/support/lrsnash.h"

#include <stdlib.h>
#include <string.h>

void lrsnash_write(FILE *file, const saddle_game *game, bool swapped) {
    size_t rows = swapped ? game->columns : game->rows;
    size_t columns = swapped ? game->rows : game->columns;
    mpq_t payoff;
    mpq_init(payoff);
    fprintf(file, "%zu %zu\n", rows, columns);
    for (size_t turn = 0; turn < 2; turn++) {
        bool second = (turn == 1) != swapped;
        for (size_t k = 0; k < rows * columns; k++) {
            size_t cell = swapped ? k % columns * rows + k / columns : k;
            mpq_set(payoff, (second && game->b ? game->exact_b : game->exact_a) + cell);
            if (second && !game->b) {
                mpq_neg(payoff, payoff);
            }
            gmp_fprintf(file, "%Qd%c", payoff, (k + 1) % columns ? ' ' : '\n');
        }
    }
    mpq_clear(payoff);
}

static bool same_fractions(mpq_srcptr x, mpq_srcptr y, size_t count) {
    size_t k = 0;
    while (k < count && mpq_equal(x + k, y + k)) {
        k++;
    }
    return k == count;
}

/* Advances the marks of the equilibria in which the player has this strategy: from 0 to 1 for
 * player 2, whose lines come first in each group, and from 1 to 2 for player 1. */
static size_t advance_marks(const saddle_game *game, const saddle_enumeration *list,
                            const char *line, char *marks) {
    bool first = line[0] == '1';
    size_t count = first ? game->rows : game->columns;
    mpq_ptr strategy = fractions_parse(line + 1, count);
    size_t completed = 0;
    for (size_t k = 0; k < list->count; k++) {
        const saddle_profile *profile = list->equilibria + k;
        if (marks[k] == first &&
            same_fractions(strategy, first ? profile->exact_p : profile->exact_q, count)) {
            marks[k]++;
            completed += first;
        } else if (first && marks[k] == 1) {
            marks[k] = 0;
        }
    }
    fractions_free(strategy, count);
    return completed;
}

bool lrsnash_agrees(FILE *printed, const saddle_game *game, const saddle_enumeration *list) {
    static const char last_line[] = "*Number of equilibria found:";
    char *marks = calloc(list->count + 1, 1);
    char *line = NULL;
    size_t room = 0;
    size_t theirs = 0;
    size_t shared = 0;
    bool ended = false;
    while (!ended && getline(&line, &room, printed) > 0) {
        if (line[0] == '1' || line[0] == '2') {
            theirs += line[0] == '2';
            shared += advance_marks(game, list, line, marks);
        }
        ended = strncmp(line, last_line, strlen(last_line)) == 0;
    }
    free(line);
    free(marks);
    return ended && shared == theirs && shared == list->count;
}
