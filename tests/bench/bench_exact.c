/* Exact zero-sum games against GLPK and QSopt_ex, and enumeration against lrsnash. */
#include "tests/bench/harness.h"
#include "tests/support/lrsnash.h"

#include <glpk.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static const double PEER_CAP_SECONDS = 60;

typedef struct {
    saddle_status (*operation)(const saddle_game *, const saddle_settings *, saddle_result *);
    rational_game game;
    saddle_status status;
    saddle_result result;
} trial;

static void run_ours(void *context) {
    trial *t = context;
    saddle_result_clear(&t->result);
    t->status = t->operation(&t->game.view, &(saddle_settings){.exact = true}, &t->result);
}

static void trial_free(trial *t) {
    saddle_result_clear(&t->result);
    rational_game_free(&t->game);
}

/* The rule of bench_repeat, for a program. Its time includes starting and reading its input. */
static bench_usage repeat_command(const char *const command[], const char *output, double cap) {
    bench_usage best = bench_command(command, output, cap);
    double spent = best.seconds;
    for (int runs = 1;
         !best.capped && runs < BENCH_MOST_RUNS && spent + best.seconds <= RACE_REPEAT_SECONDS;
         runs++) {
        double seconds = bench_command(command, output, 0).seconds;
        best.seconds = fmin(best.seconds, seconds);
        spent += seconds;
    }
    return best;
}

/* Maximise Σy subject to (A + 1)y ≤ 1, for A ≥ 0: the form whose slack basis is feasible. */
static glp_prob *value_program(const saddle_game *game) {
    int size = (int)game->rows;
    int *indices = bench_calloc((size_t)size + 1, sizeof(int));
    double *row = bench_calloc((size_t)size + 1, sizeof(double));
    glp_term_out(GLP_OFF);
    glp_prob *lp = glp_create_prob();
    glp_set_obj_dir(lp, GLP_MAX);
    glp_add_rows(lp, size);
    glp_add_cols(lp, size);
    for (int i = 1; i <= size; i++) {
        for (int j = 1; j <= size; j++) {
            indices[j] = j;
            row[j] = game->a[(i - 1) * size + j - 1] + 1;
        }
        glp_set_mat_row(lp, i, size, indices, row);
        glp_set_row_bnds(lp, i, GLP_UP, 0, 1);
        glp_set_col_bnds(lp, i, GLP_LO, 0, 0);
        glp_set_obj_coef(lp, i, 1);
    }
    free(indices);
    free(row);
    return lp;
}

/* As GLPK's manual advises: the exact method starts from the floating-point method's basis. */
static void run_glpk(void *lp) {
    glp_std_basis(lp);
    bench_check(glp_simplex(lp, NULL) == 0 && glp_exact(lp, NULL) == 0 &&
                    glp_get_status(lp) == GLP_OPT,
                "glp_exact failed");
}

/* Whether QSopt_ex's solution file holds the optimum 1/(value + 1). */
static bool states_value(const char *path, mpq_srcptr value) {
    FILE *file = fopen(path, "r");
    bench_require(file != NULL, path);
    mpq_t theirs;
    mpq_init(theirs);
    bool agrees = gmp_fscanf(file, "status = OPTIMAL status OPTIMAL Value = %Qd", theirs) == 1 &&
                  mpq_sgn(theirs) > 0;
    if (agrees) {
        mpq_inv(theirs, theirs);
        mpz_sub(mpq_numref(theirs), mpq_numref(theirs), mpq_denref(theirs));
        agrees = mpq_equal(theirs, value);
    }
    mpq_clear(theirs);
    fclose(file);
    return agrees;
}

/* The better of its primal and its dual simplex. */
static double run_qsopt(const char *name, glp_prob *lp, mpq_srcptr value) {
    char input[] = "/tmp/saddle-lp-XXXXXX";
    char output[] = "/tmp/saddle-solution-XXXXXX";
    bench_require(close(mkstemp(input)) == 0 && close(mkstemp(output)) == 0, "mkstemp");
    bench_require(glp_write_lp(lp, NULL, input) == 0, input);
    double best = PEER_CAP_SECONDS;
    for (int dual = 0; dual < 2; dual++) {
        const char *const command[] = {
            "esolver", "-L", dual ? "-d" : "-p", dual ? "7" : "3", "-O", output, input, NULL};
        bench_usage usage = repeat_command(command, NULL, best);
        bench_check(usage.capped ? dual : states_value(output, value), "%s: QSopt_ex differs",
                    name);
        best = fmin(best, usage.seconds);
    }
    unlink(input);
    unlink(output);
    return best;
}

static void race_zero_sum(size_t size) {
    bench_text name = bench_format("exact /zerosum, three digits, %zu×%zu", size, size);
    if (!bench_wants(name.text)) {
        return;
    }
    random_stream stream = {1};
    trial t = {saddle_zerosum, .game = rational_game_random(&stream, size, size, false, 1000)};
    double ours = bench_repeat(run_ours, &t, RACE_REPEAT_SECONDS);
    const saddle_profile *found = &t.result.profile;
    bench_require(t.status == SADDLE_OK && !rational_fault(&t.game.view, found), name.text);
    glp_prob *lp = value_program(&t.game.view);
    double glpk = bench_repeat(run_glpk, lp, RACE_REPEAT_SECONDS);
    bench_check(fabs(1 / glp_get_obj_val(lp) - 1 - found->payoffs[0]) < 1e-9, "%s: GLPK differs",
                name.text);
    double qsopt = run_qsopt(name.text, lp, found->exact_payoffs);
    double lead = fmin(glpk, qsopt) / ours;
    bench_cells("%s | %s | %s | %s | %.1f× | ≥ 1× | %s", name.text, bench_duration(ours).text,
                bench_duration(glpk).text, bench_duration(qsopt).text, lead,
                bench_verdict(lead >= 1));
    glp_delete_prob(lp);
    trial_free(&t);
}

/* lrsnash's time depends on which player comes first, so it gets the better order. */
static bench_usage run_lrsnash(const char *name, const trial *t) {
    char input[] = "/tmp/saddle-game-XXXXXX";
    char output[] = "/tmp/saddle-list-XXXXXX";
    bench_require(close(mkstemp(input)) == 0 && close(mkstemp(output)) == 0, "mkstemp");
    bench_usage best = {.seconds = PEER_CAP_SECONDS, .capped = true};
    for (int swapped = 0; swapped < 2; swapped++) {
        FILE *file = fopen(input, "w");
        bench_require(file != NULL, input);
        lrsnash_write(file, &t->game.view, swapped);
        fclose(file);
        const char *const command[] = {"lrsnash", "-s", input, NULL};
        bench_usage usage = repeat_command(command, output, best.seconds);
        best = !usage.capped && usage.seconds < best.seconds ? usage : best;
        file = fopen(output, "r");
        bench_require(file != NULL, output);
        bench_check(swapped || usage.capped ||
                        lrsnash_agrees(file, &t->game.view, &t->result.enumeration),
                    "%s: the lists differ", name);
        fclose(file);
    }
    unlink(input);
    unlink(output);
    return best;
}

typedef struct {
    const char *payoffs;
    size_t choices, rows, columns;
    bool with_b;
} enumeration_case;

static void race_enumeration(enumeration_case c) {
    bench_text name = bench_format("/enumerate, %s, %zu×%zu", c.payoffs, c.rows, c.columns);
    if (!bench_wants(name.text)) {
        return;
    }
    random_stream stream = {c.rows};
    trial t = {saddle_enumerate,
               .game = rational_game_random(&stream, c.rows, c.columns, c.with_b, c.choices)};
    double ours = bench_repeat(run_ours, &t, RACE_REPEAT_SECONDS);
    bench_check(t.status == SADDLE_OK && t.result.enumeration.complete, "%s: no list", name.text);
    bench_usage theirs = run_lrsnash(name.text, &t);
    const char *more = theirs.capped ? "more than " : "";
    bench_cells("%s | %zu | %s | %s%s | %s%.1f× | ≥ 1× | %s", name.text, t.result.enumeration.count,
                bench_duration(ours).text, more, bench_duration(theirs.seconds).text, more,
                theirs.seconds / ours, bench_verdict(theirs.seconds >= ours));
    trial_free(&t);
}

int main(int argc, char **argv) {
    static const enumeration_case cases[] = {
        {"three digits", 1000, 12, 12, true},
        {"three digits", 1000, 13, 13, true},
        {"three digits", 1000, 14, 14, true},
        {"three digits", 1000, 15, 15, true},
        {"0, 1 or 2", 3, 14, 14, true},
        {"nine digits", 1000000000, 14, 14, true},
        {"fifteen digits", 1000000000000000, 13, 13, true},
        {"zero-sum", 1000, 14, 14, false},
        {"three digits", 1000, 5, 60, true},
    };
    bench_begin(argc, argv);
    bench_table_of(
        "Exact zero-sum games",
        "Work | Saddle | glp_simplex, then glp_exact | QSopt_ex | Lead | Target | Verdict");
    for (size_t size = 50; size <= 200; size *= 2) {
        race_zero_sum(size);
    }
    bench_table_of("All equilibria, against the GMP build of lrsnash",
                   "Work | Equilibria | Saddle | lrsnash | Lead | Target | Verdict");
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        race_enumeration(cases[k]);
    }
    return bench_end();
}
