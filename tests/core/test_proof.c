/* Each judge of core/proof/ accepts a true certificate, and refuses a false one. */
#include "core/proof/claims.h"
#include "core/proof/entropy.h"
#include "core/proof/ranges.h"
#include "tests/support/check.h"

static int begin_task(void **state) {
    static task job;
    task_begin(&job, NULL);
    *state = &job;
    return 0;
}

static int end_task(void **state) {
    saddle_result result = {0};
    task_end(*state, &result);
    saddle_result_clear(&result);
    return 0;
}

/* ---- Correlation ---- */

static const double WELFARE[2] = {1, 1};

typedef struct {
    resolved_game resolved;
    incentive_lp lp;
    ceiling proof;
} program;

static void pose(task *job, const saddle_game *game, program *p) {
    assert_status(resolve_game(job, game, &p->resolved), SADDLE_OK);
    assert_status(incentive_lp_of_mediator(job, &p->resolved, false, WELFARE, &p->lp), SADDLE_OK);
    assert_status(ceiling_new(job, &p->lp, &p->proof), SADDLE_OK);
}

static double bound_of(const program *p) {
    return incentive_lp_upper_figure(&p->lp, p->proof.bound);
}

static void no_prices_prove_less_than_the_optimum(void **state) {
    const saddle_game chicken = {2, 2, .a = (double[]){6, 2, 7, 0}, .b = (double[]){6, 7, 2, 0}};
    program p;
    pose(*state, &chicken, &p);
    const double prices[] = {NAN, -1, 1e300, 2, 0.5, 0.75};
    saddle_cell pure = {0, 1, 1};
    saddle_correlation answer = {1, &pure, {2, 7}, .is_equilibrium = true};
    for (size_t k = 0; k < sizeof prices / sizeof *prices; k++) {
        const deviation rows[] = {{0, 0, 1, prices[k]}, {1, 0, 1, prices[k]}};
        assert_status(ceiling_offer_prices(*state, &p.proof, rows, 2), SADDLE_OK);
        assert_at_most(10.5, bound_of(&p));
        claim_correlation(&p.proof, WELFARE, &answer);
        assert_false(answer.optimal);
    }
    assert_near(answer.bound, 10.5, 1e-13);
}

/* In a prisoner's dilemma, the second action dominates. */
static void a_removal_counts_only_if_it_holds(void **state) {
    const saddle_game game = {2, 2, .a = (double[]){3, 0, 5, 1}, .b = (double[]){3, 5, 0, 1}};
    for (size_t by = 0; by < 2; by++) {
        program p;
        pose(*state, &game, &p);
        saddle_elimination steps[2] = {{1, 1, 1 - by, {1, &by}, .weights = (double[]){1}}};
        steps[1] = steps[0];
        steps[1].player = 2;
        saddle_reduction removals = {.step_count = 2, .steps = steps};
        assert_status(ceiling_offer_removals(*state, &p.proof, &removals), SADDLE_OK);
        assert_near(bound_of(&p), by == 1 ? 2 : 6, 1e-13);
    }
}

/* ---- Faces ---- */

static const size_t NO_COPIES[] = {0, 1, 2};

/* Matching pennies, and a third row that earns `third` against either column. If that is 0, player
 * 1 may play the first two alike, in any proportion to the third. */
typedef struct {
    double cells[6];
    optimal_faces faces;
    size_t rows[3], columns[2];
    double ones[3], p[3], q[2], of_p[2], of_q[1];
} pennies;

static void describe(pennies *g, double third, bool plays_third) {
    *g = (pennies){{1, -1, -1, 1, third, third},
                   .rows = {0, plays_third ? 2 : 1, 1},
                   .columns = {0, 1},
                   .ones = {1, 1, 1},
                   .q = {0.5, 0.5},
                   .of_p = {1, 0},
                   .of_q = {1}};
    size_t count = 2 + plays_third;
    g->p[0] = g->p[1] = g->p[2] = 1 / (double)count;
    g->faces.of[0] = (optimal_face){3,
                                    NO_COPIES,
                                    {count, g->rows},
                                    count - 1,
                                    {1, count - 1, g->of_p},
                                    .copies = g->ones,
                                    .interior = g->p};
    g->faces.of[1] = (optimal_face){
        2, NO_COPIES, {2, g->columns}, 1, {1, 1, g->of_q}, .copies = g->ones, .interior = g->q};
}

static bool is_proven(task *job, pennies *g) {
    resolution doubt = RESOLUTION_ROUNDED;
    saddle_status status = faces_check(job, (matrix){3, 2, g->cells}, &doubt, &g->faces);
    assert_int_equal(g->faces.proven, status == SADDLE_OK);
    return g->faces.proven;
}

static void faces_need_just_the_playable_actions(void **state) {
    const double thirds[] = {-0.5, -1e-12, 0, 1e-12};
    for (size_t k = 0; k < 8; k++) {
        pennies g;
        double third = thirds[k / 2];
        describe(&g, third, k % 2);
        assert_int_equal(is_proven(*state, &g), k % 2 ? third == 0 : third < 0);
    }
}

static void faces_need_true_points_constraints_and_copies(void **state) {
    pennies g;
    describe(&g, -0.5, false);
    g.q[0] += 1e-8;
    g.q[1] -= 1e-8;
    assert_false(is_proven(*state, &g));
    describe(&g, 0, true);
    g.of_p[0] = g.of_p[1] = 0.5; /* right at the interior point alone */
    assert_false(is_proven(*state, &g));
    describe(&g, 0, false);
    g.faces.of[0].original = (const size_t[]){0, 1, 1};
    assert_false(is_proven(*state, &g));
}

static void a_near_tie_of_whole_payoffs_is_refuted_by_the_rank(void **state) {
    for (int lead = 0; lead < 2; lead++) {
        pennies g;
        describe(&g, -lead, true);
        for (size_t k = 0; k < 4; k++) {
            g.cells[k] *= 2e15;
        }
        assert_true(is_proven(*state, &g));
        faces_confirm_ties(*state, &(saddle_game){3, 2, .a = g.cells}, &g.faces);
        assert_int_equal(g.faces.proven, lead == 0);
    }
}

static void entropy_needs_the_best_point_of_the_face(void **state) {
    pennies g;
    describe(&g, 0, true);
    assert_true(is_proven(*state, &g));
    double points[][3] = {{1.0 / 3, 1.0 / 3, 1.0 / 3}, {0.3333, 0.3334, 0.3333}, {0.4, 0.2, 0.4}};
    for (size_t k = 0; k < 3; k++) {
        saddle_selection selection = {0};
        entropy_certificate offered[2] = {{points[k], (double[]){0}}, {.weights = g.q}};
        assert_status(claim_entropy(*state, &g.faces, offered, &selection), SADDLE_OK);
        assert_int_equal(selection.optimal, k == 0);
    }
}

/* The first row is played at most half the time. */
static void a_range_needs_a_point_that_meets_its_bound(void **state) {
    pennies g;
    describe(&g, 0, true);
    assert_true(is_proven(*state, &g));
    saddle_ranges ranges;
    range_ledger ledger;
    assert_status(ranges_new(*state, &(saddle_game){3, 2, .a = g.cells}, &ranges), SADDLE_OK);
    assert_status(range_ledger_begin(*state, &g.faces, 0, &ranges, &ledger), SADDLE_OK);
    const range_certificate offers[] = {
        {0, 1, (double[]){1, 0, 0}, (double[]){0}, 1},         /* no optimal strategy */
        {0, 1, (double[]){0.4, 0.2, 0.4}, (double[]){0}, 0.4}, /* no bound */
        {0, 1, (double[]){0.5, 0, 0.5}, (double[]){0}, 0.5}};
    for (size_t k = 0; k < 3; k++) {
        double miss = 0;
        assert_status(range_ledger_offer(*state, &ledger, offers[k], &miss), SADDLE_OK);
        assert_int_equal(ledger.settled[1], k == 2);
        assert_at_most(0.5, ranges.most[0][0]);
    }
    assert_near(ranges.most[0][0], 0.5, 0);
}

#define WITH_TASK(test) cmocka_unit_test_setup_teardown(test, begin_task, end_task)

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        WITH_TASK(no_prices_prove_less_than_the_optimum),
        WITH_TASK(a_removal_counts_only_if_it_holds),
        WITH_TASK(faces_need_just_the_playable_actions),
        WITH_TASK(faces_need_true_points_constraints_and_copies),
        WITH_TASK(a_near_tie_of_whole_payoffs_is_refuted_by_the_rank),
        WITH_TASK(entropy_needs_the_best_point_of_the_face),
        WITH_TASK(a_range_needs_a_point_that_meets_its_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
