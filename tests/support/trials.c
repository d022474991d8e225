#include "tests/support/trials.h"

#include "tests/support/check.h"
#include "tests/support/markets.h"

#include <stdlib.h>
#include <string.h>

/* ---- Drawing ---- */

test_game game_of_family(random_stream *stream, trial_family family) {
    if (family == TRIALS_MARKETS) {
        market_kind kind = (market_kind)random_below(stream, MARKET_COUNT);
        return game_market(kind, 3 + random_below(stream, TRIAL_MOST_ACTIONS - 2));
    }
    bool is_small = family == TRIALS_SMALL_PENALTIES;
    size_t rows = 2 + random_below(stream, is_small ? 3 : 4);
    size_t columns = 2 + random_below(stream, is_small ? 3 : 4);
    size_t choices = is_small ? 4 : 2 + random_below(stream, 4);
    size_t rarity = is_small ? 5 : 4 + random_below(stream, 8);
    test_game game = game_blank(rows, columns, true);
    for (size_t k = 0; k < 2 * rows * columns; k++) {
        bool penalised = family != TRIALS_TIED && random_below(stream, rarity) == 0;
        (k % 2 ? game.b : game.a)[k / 2] =
            penalised ? PENALTY : (double)random_below(stream, choices) - 1;
    }
    return game;
}

static void draw_order(random_stream *stream, size_t *order, size_t count) {
    for (size_t k = 0; k < count; k++) {
        size_t place = random_below(stream, k + 1);
        order[k] = order[place];
        order[place] = k;
    }
}

test_game game_shuffled(random_stream *stream, const saddle_game *game, shuffle *drawn) {
    bool swapped = random_below(stream, 2);
    *drawn = (shuffle){.swapped = swapped};
    draw_order(stream, drawn->order[0], game->rows);
    draw_order(stream, drawn->order[1], game->columns);
    test_game copy = game_blank(swapped ? game->columns : game->rows,
                                swapped ? game->rows : game->columns, game->b != NULL);
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns; j++) {
            size_t from = drawn->order[0][i] * game->columns + drawn->order[1][j];
            size_t to = swapped ? j * game->rows + i : i * game->columns + j;
            double b = game->b ? game->b[from] : -game->a[from];
            copy.a[to] = swapped ? b : game->a[from];
            if (copy.b) {
                copy.b[to] = swapped ? game->a[from] : b;
            }
        }
    }
    return copy;
}

static currency draw_currency(random_stream *stream) {
    static const double units[] = {1, 1, 3, 7, 10, 100, 1000};
    size_t kind = random_below(stream, 10);
    double unit = kind < 7 ? units[kind] : (double)(1 + random_below(stream, 1000));
    double size = pow(10, (double)(1 + random_below(stream, 6)));
    double part = size * random_uniform(stream);
    const double offsets[] = {0, size, 1e6, round(part), round(100 * part) / 100};
    double offset = offsets[random_below(stream, 5)];
    offset = random_below(stream, 2) ? offset : 0 - offset;
    return (currency){unit, offset, random_below(stream, 4) == 0};
}

void draw_currencies(random_stream *stream, currency drawn[2]) {
    drawn[0] = draw_currency(stream);
    drawn[1] = random_below(stream, 2) ? drawn[0] : draw_currency(stream);
}

/* ---- Sending ---- */

static void convert(double whole, currency c, double *rounded, mpq_ptr fraction) {
    *rounded =
        c.multiplied ? whole * (1 / c.unit) + c.offset / c.unit : (whole + c.offset) / c.unit;
    mpz_set_d(mpq_numref(fraction), 100 * whole + round(100 * c.offset));
    mpz_set_d(mpq_denref(fraction), 100 * c.unit);
    mpq_canonicalize(fraction);
}

trial trial_begin(tally *totals, const saddle_game *whole, const currency currencies[2],
                  bool exact) {
    size_t cells = whole->rows * whole->columns;
    rational_game sent =
        rational_game_from(game_blank(whole->rows, whole->columns, whole->b != NULL));
    for (size_t k = 0; k < cells; k++) {
        convert(whole->a[k], currencies[0], sent.doubles.a + k, sent.cells + k);
        if (whole->b) {
            convert(whole->b[k], currencies[1], sent.doubles.b + k, sent.cells + cells + k);
        }
    }
    if (exact) {
        rational_game_refresh(&sent);
    } else {
        sent.view = sent.doubles.view;
    }
    return (trial){totals, whole, {currencies[0], currencies[1]}, exact, .sent = sent};
}

bool trial_call(trial *t, const char *subject, public_operation call, saddle_settings settings,
                saddle_result *result) {
    t->subject = subject;
    settings.exact = t->exact;
    saddle_status status = call(&t->sent.view, &settings, result);
    return trial_holds(t, status == SADDLE_OK, saddle_status_name(status));
}

/* ---- Counting ---- */

static void print_payoffs(const trial *t, const char *name, const double *payoffs, currency c) {
    if (c.multiplied) {
        print_message("    %s = X*(1/%g) + %.2f/%g", name, c.unit, c.offset, c.unit);
    } else {
        print_message("    %s = (X + %.2f)/%g", name, c.offset, c.unit);
    }
    for (size_t k = 0; k < t->whole->rows * t->whole->columns; k++) {
        const char *before = k == 0 ? ", X = [[" : k % t->whole->columns == 0 ? "],[" : ",";
        print_message("%s%.0f", before, payoffs[k] + 0); /* never −0 */
    }
    print_message("]]\n");
}

/* With the variable CLAIMS_ALL, every failure is printed. Returns whether this one was. */
static bool record(const trial *t, const char *claim) {
    tally *totals = t->totals;
    size_t k = 0;
    while (k + 1 < TALLY_MOST_CLAIMS && totals->faults[k].count > 0 &&
           (strcmp(totals->faults[k].subject, t->subject) != 0 ||
            strcmp(totals->faults[k].claim, claim) != 0)) {
        k++;
    }
    totals->faults[k].subject = t->subject;
    totals->faults[k].claim = claim;
    if (totals->faults[k].count++ > 0 && !getenv("CLAIMS_ALL")) {
        return false;
    }
    print_message("  game %zu%s, %s: %s\n", totals->games, t->exact ? ", exact" : "", t->subject,
                  claim);
    print_payoffs(t, "A", t->whole->a, t->currencies[0]);
    if (t->whole->b) {
        print_payoffs(t, "B", t->whole->b, t->currencies[1]);
    }
    return true;
}

bool trial_at_most(trial *t, double value, double limit, const char *fault) {
    bool holds = value <= limit;
    t->wrong |= !holds;
    if (!holds && record(t, fault)) {
        print_message("    %.17g is above %.17g by %.2g\n", value, limit, value - limit);
    }
    return holds;
}

bool trial_holds(trial *t, bool holds, const char *fault) {
    if (!holds) {
        t->wrong = true;
        record(t, fault);
    }
    return holds;
}

bool trial_proven(trial *t, bool proven, const char *fault) {
    if (!proven) {
        t->unproven = true;
        record(t, fault);
    }
    return proven;
}

void trial_end(trial *t) {
    t->totals->games++;
    t->totals->wrong += t->wrong;
    t->totals->unproven += t->unproven;
    rational_game_free(&t->sent);
}

void tally_assert(const tally *totals) {
    double share = (double)totals->unproven / (double)totals->games;
    print_message("%s: %zu games, %zu wrong, %zu unproven (%.2f%%)\n", totals->name, totals->games,
                  totals->wrong, totals->unproven, 100 * share);
    for (size_t k = 0; k < TALLY_MOST_CLAIMS && totals->faults[k].count > 0; k++) {
        print_message("%8zu %s: %s\n", totals->faults[k].count, totals->faults[k].subject,
                      totals->faults[k].claim);
    }
    assert_int_equal(totals->wrong, 0);
    assert_at_most(share, totals->allowance);
}
