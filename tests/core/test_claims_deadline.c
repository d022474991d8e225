/* An answer that a deadline changed has `timed_out` set. Any other is the unhurried one, bit for
 * bit. Where a deadline falls depends on the machine, but no assertion does. */
#include <stdio.h> /* first, or GMP leaves out gmp_fprintf */

#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/markets.h"
#include "tests/support/optimal_strategies.h"

#include <stdlib.h>
#include <string.h>

/* ---- An answer as text, with every bit ---- */

static void write_doubles(FILE *text, const double *values, size_t count) {
    for (size_t k = 0; values && k < count; k++) {
        fprintf(text, "%a ", values[k]);
    }
    fputc('\n', text);
}

static void write_profile(FILE *text, const saddle_game *game, const saddle_profile *x) {
    write_doubles(text, x->p, game->rows);
    write_doubles(text, x->q, game->columns);
    fprintf(text, "%a %a %a %a %d\n", x->payoffs[0], x->payoffs[1], x->well_supported, x->nash,
            x->is_equilibrium);
    for (size_t k = 0; x->exact_p && k < game->rows + game->columns; k++) {
        gmp_fprintf(text, "%Qd ", k < game->rows ? x->exact_p + k : x->exact_q + k - game->rows);
    }
}

static void write_correlation(FILE *text, const saddle_correlation *c) {
    for (size_t k = 0; k < c->count; k++) {
        fprintf(text, "%zu %zu %a ", c->cells[k].row, c->cells[k].column, c->cells[k].probability);
    }
    fprintf(text, "%a %a %a %a %d %d\n", c->payoffs[0], c->payoffs[1], c->epsilon, c->bound,
            c->is_equilibrium, c->optimal);
}

static char *answer_text(const saddle_game *game, const saddle_result *r) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&bytes, &size);
    assert_non_null(text);
    write_profile(text, game, &r->profile);
    write_correlation(text, &r->correlation);
    fprintf(text, "%d %a %d %a %d %d\n", (int)r->method, r->bound, r->selection.optimal,
            r->selection.bound, r->ranges.complete, r->enumeration.complete);
    for (size_t player = 0; player < 2; player++) {
        fprintf(text, "%d %zu ", r->selection.unique[player], r->reduction.surviving[player].count);
        write_doubles(text, r->ranges.least[player], player == 0 ? game->rows : game->columns);
        write_doubles(text, r->ranges.most[player], player == 0 ? game->rows : game->columns);
    }
    for (size_t k = 0; k < r->enumeration.count; k++) {
        write_profile(text, game, r->enumeration.equilibria + k);
    }
    fclose(text);
    return bytes;
}

/* ---- Sweeps ---- */

typedef struct {
    public_operation call;
    const saddle_game *game;
    saddle_settings settings;
    char *unhurried;
    size_t checks, stall_at; /* looks at the limits; the deadline passes at the latter, if not 0 */
    size_t cut_short, silent;
} sweep;

static bool stall_once(void *context) {
    sweep *s = context;
    s->checks++;
    while (s->checks == s->stall_at && saddle_now() < s->settings.limits.deadline) {
    }
    return false;
}

static void run_within(sweep *s, double seconds, size_t stall_at) {
    s->checks = 0;
    s->stall_at = stall_at;
    s->settings.limits = (saddle_limits){saddle_now() + seconds, stall_once, .context = s};
    saddle_result r;
    saddle_status status = s->call(s->game, &s->settings, &r);
    assert_true(status == SADDLE_OK || status == SADDLE_TIME_LIMIT);
    assert_true(s->call != saddle_zerosum || !r.profile.p == !r.profile.q);
    if (status != SADDLE_OK || r.timed_out) {
        s->cut_short++;
    } else {
        char *answer = answer_text(s->game, &r);
        s->silent += strcmp(answer, s->unhurried) != 0;
        free(answer);
    }
    saddle_result_clear(&r);
}

typedef struct {
    size_t silent;  /* answers that changed without a sign */
    size_t stopped; /* sweeps in which a deadline that had already passed cut the run short */
} findings;

static void assert_none_silent(findings found) {
    assert_int_equal(found.silent, 0);
    assert_true(found.stopped > 0);
}

static void sweep_deadlines(findings *found, const char *name, public_operation call,
                            const saddle_game *game, saddle_settings settings) {
    saddle_result r;
    assert_status(call(game, &settings, &r), SADDLE_OK);
    assert_false(r.timed_out);
    sweep s = {call, game, settings, .unhurried = answer_text(game, &r)};
    saddle_result_clear(&r);
    double start = saddle_now();
    run_within(&s, 1e6, 0);
    double seconds = saddle_now() - start;
    assert_int_equal(s.cut_short + s.silent, 0);
    for (size_t at = s.checks; at > 0; at = at * 2 / 3) {
        run_within(&s, 2 * seconds, at);
    }
    size_t steps = test_rounds(8);
    for (size_t k = 1; k <= steps; k++) {
        run_within(&s, 1.2 * seconds * (double)k / (double)steps, 0);
    }
    size_t before = s.cut_short;
    run_within(&s, -1e-3, 0);
    found->stopped += s.cut_short - before;
    found->silent += s.silent;
    free(s.unhurried);
    print_message("%s%s: %zu runs cut short, %zu changed without a sign\n", name,
                  settings.exact ? ", exact" : "", s.cut_short, s.silent);
}

static void sweep_both_ways(findings *found, const char *name, public_operation call,
                            test_game game, saddle_settings settings) {
    sweep_deadlines(found, name, call, &game.view, settings);
    settings.exact = true;
    sweep_deadlines(found, name, call, &game.view, settings);
    game_free(&game);
}

static void a_hurried_correlation_says_so(void **state) {
    (void)state;
    const double a[] = {0.3, -6, 10, -1, -2, 2, -9, 2, 6};
    const double b[] = {-1.7e308, 10, 6, 0, -3, -1, 26, 9, 11};
    const saddle_game extreme = {3, 3, .a = a, .b = b};
    random_stream stream = {1};
    test_game opposed = game_correlated(&stream, 16, 16, -0.8);
    test_game market = game_market(MARKET_SALES, 8);
    findings found = {0};
    for (int coarse = 0; coarse < 2; coarse++) {
        saddle_settings settings = {.coarse = coarse};
        sweep_deadlines(&found, "huge penalty", saddle_correlated, &extreme, settings);
        sweep_deadlines(&found, "opposed", saddle_correlated, &opposed.view, settings);
        sweep_deadlines(&found, "market", saddle_correlated, &market.view, settings);
    }
    game_free(&opposed);
    game_free(&market);
    assert_none_silent(found);
}

static void hurried_entropy_and_ranges_say_so(void **state) {
    (void)state;
    saddle_settings entropy = {.select = SADDLE_SELECT_MAX_ENTROPY};
    saddle_settings ranges = {.include_ranges = true};
    saddle_settings both = {.select = SADDLE_SELECT_MAX_ENTROPY, .include_ranges = true};
    findings found = {0};
    sweep_both_ways(&found, "entropy", saddle_solve, game_colonel(4, 5, true), entropy);
    sweep_both_ways(&found, "ranges", saddle_zerosum, game_colonel(3, 6, true), ranges);
    sweep_both_ways(&found, "both", saddle_zerosum, game_colonel(4, 4, true), both);
    assert_none_silent(found);
}

static void hurried_welfare_says_so(void **state) {
    (void)state;
    random_stream stream = {2};
    saddle_settings welfare = {.select = SADDLE_SELECT_WELFARE};
    findings found = {0};
    sweep_both_ways(&found, "opposed", saddle_solve, game_correlated(&stream, 8, 8, -0.8), welfare);
    sweep_both_ways(&found, "market", saddle_solve, game_market(MARKET_SALES, 7), welfare);
    assert_none_silent(found);
}

static void the_other_operations_say_so(void **state) {
    (void)state;
    random_stream stream = {3};
    saddle_settings plain = {0};
    test_game game = game_correlated(&stream, 8, 8, -0.8);
    findings found = {0};
    sweep_deadlines(&found, "enumerate", saddle_enumerate, &game.view, plain);
    sweep_deadlines(&found, "approx", saddle_approx, &game.view, plain);
    game_free(&game);
    sweep_both_ways(&found, "zerosum", saddle_zerosum, game_with_draws(&stream, 40, 0.3), plain);
    sweep_both_ways(&found, "solve", saddle_solve, game_correlated(&stream, 30, 30, -0.8), plain);
    sweep_both_ways(&found, "commitment", saddle_stackelberg, game_market(MARKET_SALES, 14), plain);
    sweep_both_ways(&found, "dominance", saddle_dominance, game_market(MARKET_BERTRAND, 14),
                    (saddle_settings){.weak = true});
    assert_none_silent(found);
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hurried_correlation_says_so),
        cmocka_unit_test(hurried_entropy_and_ranges_say_so),
        cmocka_unit_test(hurried_welfare_says_so),
        cmocka_unit_test(the_other_operations_say_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
