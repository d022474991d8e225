/* Maximum entropy, `unique` and ranges give the answers of the game in whole numbers, in any
 * currency, any disguise and any order of actions and players. */
#include "tests/support/check.h"
#include "tests/support/claims.h"

typedef enum {
    FORM_CONSTANT_SUM,
    FORM_DISGUISED,
    FORM_SEPARABLE,
    FORM_ALONE /* A without B, in half of the draws */
} game_form;

static test_game game_in_form(random_stream *stream, const saddle_game *drawn) {
    size_t form = random_below(stream, 2 * (size_t)FORM_ALONE);
    size_t columns = drawn->columns;
    double factor = (double)(1 + random_below(stream, 3));
    test_game game = game_blank(drawn->rows, columns, form < FORM_ALONE);
    for (size_t k = 0; k < drawn->rows * columns; k++) {
        size_t i = k / columns;
        size_t j = k % columns;
        game.a[k] = drawn->a[k];
        if (form == FORM_CONSTANT_SUM) {
            game.b[k] = factor - drawn->a[k];
        } else if (form == FORM_DISGUISED) {
            game.a[k] += (double)(3 * j % 5);
            game.b[k] = (double)(5 * i % 7) - factor * drawn->a[k];
        } else if (form == FORM_SEPARABLE) {
            game.a[k] = drawn->a[i * columns] + (double)(3 * j % 5);
            game.b[k] = drawn->b[j] + (double)(5 * i % 7);
        }
    }
    return game;
}

/* The strategies of greatest entropy in the original order, if they were proven. */
typedef struct {
    bool known;
    double strategies[2][TRIAL_MOST_ACTIONS];
} choice;

static void compare_choice(trial *t, const saddle_profile *profile, const shuffle *order,
                           choice *earlier) {
    bool stays = true;
    for (size_t player = 0; player < 2; player++) {
        size_t original = player ^ order->swapped;
        for (size_t k = 0; k < action_count(t->whole, player); k++) {
            double *before = &earlier->strategies[original][order->order[original][k]];
            double now = strategy_in(profile, player)[k];
            stays &= fabs(now - *before) <= (t->exact ? 1e-12 : 1e-7);
            *before = now;
        }
    }
    trial_holds(t, !earlier->known || stays, "moved since the game before");
    earlier->known = true;
}

static void judge_variant(random_stream *stream, tally *totals, const saddle_game *game, bool exact,
                          choice *earlier) {
    shuffle order;
    currency currencies[2];
    test_game whole = game_shuffled(stream, game, &order);
    draw_currencies(stream, currencies);
    currencies[1] = game->b ? currencies[1] : currencies[0];
    trial t = trial_begin(totals, &whole.view, currencies, exact);
    saddle_result all = true_equilibria(&t);
    saddle_result r = judge_optima(&t, &all.enumeration, SADDLE_SELECT_MAX_ENTROPY);
    if (r.selection.optimal) {
        compare_choice(&t, &r.profile, &order, earlier);
    }
    saddle_result_clear(&r);
    r = judge_optima(&t, &all.enumeration, SADDLE_SELECT_ANY);
    saddle_result_clear(&r);
    saddle_result_clear(&all);
    trial_end(&t);
    game_free(&whole);
}

typedef struct {
    const char *name;
    trial_family family;
    bool exact;
    size_t rounds; /* of two variants each */
    double allowance;
} series;

static void no_claim_is_false(void **state) {
    const series *s = *state;
    random_stream stream = {200 + 2 * (uint64_t)s->family + s->exact};
    tally totals = {.name = s->name, .allowance = s->allowance};
    for (size_t round = 0; round < test_rounds(s->rounds); round++) {
        test_game drawn = game_of_family(&stream, s->family);
        test_game game = game_in_form(&stream, &drawn.view);
        choice earlier = {0};
        judge_variant(&stream, &totals, &game.view, s->exact, &earlier);
        judge_variant(&stream, &totals, &game.view, s->exact, &earlier);
        game_free(&game);
        game_free(&drawn);
    }
    tally_assert(&totals);
}

int main(void) {
    saddle_setup();
    static series all[] = {
        {"markets", TRIALS_MARKETS, false, 150, 0},
        {"tied games", TRIALS_TIED, false, 200, 0},
        {"penalties", TRIALS_PENALTIES, false, 250, 0.02},
        {"markets, exact", TRIALS_MARKETS, true, 50, 0},
        {"tied games, exact", TRIALS_TIED, true, 100, 0},
        {"penalties, exact", TRIALS_PENALTIES, true, 100, 0},
        {"small penalty games, exact", TRIALS_SMALL_PENALTIES, true, 300, 0},
    };
    struct CMUnitTest tests[sizeof all / sizeof *all];
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) {
        tests[k] = (struct CMUnitTest){all[k].name, no_claim_is_false, .initial_state = all + k};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
