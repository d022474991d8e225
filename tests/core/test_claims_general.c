/* Welfare, correlation, commitment and dominance give the answers of the game in whole numbers,
 * in any currency and any order of actions and players. */
#include "tests/support/check.h"
#include "tests/support/claims.h"

static void judge_game(random_stream *stream, tally *totals, const saddle_game *whole,
                       const currency currencies[2], bool exact) {
    trial t = trial_begin(totals, whole, currencies, exact);
    saddle_result all = true_equilibria(&t);
    if (exact) {
        judge_welfare(&t, &all.enumeration); /* correlation has no exact form */
    } else {
        judge_all_welfare(&t, &all.enumeration);
    }
    judge_commitment(&t, &all.enumeration, 1 + (unsigned)random_below(stream, 2));
    judge_dominance(&t, &all.enumeration, false);
    judge_dominance(&t, &all.enumeration, true);
    saddle_result_clear(&all);
    trial_end(&t);
}

typedef struct {
    const char *name;
    trial_family family;
    bool exact;
    size_t rounds;
    double allowance;
} series;

static void no_claim_is_false(void **state) {
    const series *s = *state;
    random_stream stream = {100 + 2 * (uint64_t)s->family + s->exact};
    tally totals = {.name = s->name, .allowance = s->allowance};
    for (size_t round = 0; round < test_rounds(s->rounds); round++) {
        shuffle order;
        test_game drawn = game_of_family(&stream, s->family);
        test_game whole = game_shuffled(&stream, &drawn.view, &order);
        currency currencies[2];
        draw_currencies(&stream, currencies);
        judge_game(&stream, &totals, &whole.view, currencies, s->exact);
        game_free(&whole);
        game_free(&drawn);
    }
    tally_assert(&totals);
}

/* Prizes of thirteen digits leave no grid that an offset would not blur, but the ties remain. */
static void no_claim_is_false_without_a_grid(void **state) {
    (void)state;
    const double unit = 1e12;
    random_stream stream = {1};
    tally totals = {.name = "auctions with no grid", .allowance = 0.02};
    for (size_t round = 0; round < test_rounds(200); round++) {
        size_t bids = 3 + round % 4;
        test_game game = game_blank(bids, bids, true);
        for (size_t player = 0; player < 2; player++) {
            double half = rint(unit * (double)bids * (0.3 + random_uniform(&stream) / 2));
            for (size_t k = 0; k < bids * bids; k++) {
                size_t own = player == 0 ? k / bids : k % bids;
                size_t other = player == 0 ? k % bids : k / bids;
                size_t paid = round % 3 == 0 && other < own ? other : own;
                (player == 0 ? game.a : game.b)[k] =
                    half * (2 * (own > other) + (own == other)) - unit * (double)paid;
            }
        }
        currency c = {unit, unit * pow(10, (double)(2 + round % 5)), false};
        judge_game(&stream, &totals, &game.view, (const currency[]){c, c}, false);
        game_free(&game);
    }
    tally_assert(&totals);
}

int main(void) {
    saddle_setup();
    static series all[] = {
        {"markets", TRIALS_MARKETS, false, 400, 0},
        {"tied games", TRIALS_TIED, false, 400, 0},
        {"penalties", TRIALS_PENALTIES, false, 400, 0.02},
        {"markets, exact", TRIALS_MARKETS, true, 60, 0},
        {"tied games, exact", TRIALS_TIED, true, 100, 0},
        {"penalties, exact", TRIALS_PENALTIES, true, 100, 0},
    };
    struct CMUnitTest tests[sizeof all / sizeof *all + 1];
    tests[sizeof all / sizeof *all] =
        (struct CMUnitTest)cmocka_unit_test(no_claim_is_false_without_a_grid);
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) {
        tests[k] = (struct CMUnitTest){all[k].name, no_claim_is_false, .initial_state = all + k};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
