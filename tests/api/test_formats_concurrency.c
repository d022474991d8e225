/* JSON matrices and the entries of batches, decoded on several threads at once. */
#include "api/formats/batch.h"
#include "tests/support/archives.h"
#include "tests/support/check.h"
#include "tests/support/games.h"
#include "tests/support/parsed.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_THREADS = 4
};

/* ---- Threads ---- */

typedef struct {
    size_t threads, runs;
    saddle_piece piece;
    void *argument;
    atomic_long left;
} crew;

/* From the last piece to the first, so that a later fault is met before an earlier one. */
static void *work(void *context) {
    crew *all = context;
    for (long index = --all->left; index >= 0; index = --all->left) {
        all->piece(all->argument, (size_t)index);
    }
    return NULL;
}

static void run_pieces(void *context, size_t count, saddle_piece piece, void *argument) {
    crew *all = context;
    pthread_t threads[MOST_THREADS];
    all->runs++;
    all->piece = piece;
    all->argument = argument;
    all->left = (long)count;
    for (size_t i = 0; i < all->threads; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, work, all), 0);
    }
    for (size_t i = 0; i < all->threads; i++) {
        pthread_join(threads[i], NULL);
    }
}

/* ---- One large matrix ---- */

typedef struct {
    input in;
    problem error;
    bool is_read;
} outcome;

static outcome read_with(spelt_game spelt, crew *helpers, saddle_limits limits) {
    input_settings settings = {.body = spelt.bytes,
                               .body_size = spelt.size,
                               .max_cells = 1000000,
                               .limits = limits,
                               .parallel = {helpers ? run_pieces : NULL, helpers}};
    outcome got = {0};
    got.is_read =
        input_open(&got.in, &settings, &got.error) && input_read(&got.in, &settings, &got.error);
    return got;
}

static void assert_game(const outcome *got, const saddle_game *game) {
    size_t bytes = game->rows * game->columns * sizeof(double);
    assert_true(got->is_read);
    assert_int_equal(got->in.game.rows, game->rows);
    assert_int_equal(got->in.game.columns, game->columns);
    assert_memory_equal(got->in.game.a, game->a, bytes);
    assert_memory_equal(got->in.game.b, game->b, bytes);
}

static void any_number_of_threads_reads_the_same_game(void **state) {
    (void)state;
    static const size_t SHAPES[][2] = {{110, 120}, {1, 12000}, {12000, 1}};
    random_stream stream = {1};
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        test_game game = game_general(&stream, FAMILY_UNIFORM, SHAPES[i][0], SHAPES[i][1]);
        for (spelling which = SPELL_JSON; which <= SPELL_JSON_PAIRS; which++) {
            spelt_game spelt = spell_game(&game.view, which);
            for (size_t threads = 1; threads <= MOST_THREADS; threads *= 2) {
                crew helpers = {.threads = threads};
                outcome got = read_with(spelt, &helpers, (saddle_limits){0});
                assert_true(helpers.runs >= 2);
                assert_game(&got, &game.view);
                input_close(&got.in);
            }
            free(spelt.bytes);
        }
        game_free(&game);
    }
}

static void threads_find_the_same_first_fault(void **state) {
    (void)state;
    static const char DAMAGE[] = ",[]\"x e";
    random_stream stream = {2};
    test_game game = game_general(&stream, FAMILY_UNIFORM, 90, 90);
    size_t faults = 0;
    size_t rounds = test_rounds(40);
    for (size_t round = rounds; round > 0; round--) {
        spelt_game spelt = spell_game(&game.view, round % 2 ? SPELL_JSON : SPELL_JSON_PAIRS);
        for (size_t count = 1 + round % 3; count > 0; count--) {
            spelt.bytes[random_below(&stream, spelt.size)] =
                DAMAGE[random_below(&stream, strlen(DAMAGE))];
        }
        outcome alone = read_with(spelt, NULL, (saddle_limits){0});
        outcome helped = read_with(spelt, &(crew){.threads = MOST_THREADS}, (saddle_limits){0});
        assert_int_equal(helped.is_read, alone.is_read);
        if (alone.is_read) {
            assert_game(&helped, &alone.in.game);
        } else {
            assert_string_equal(helped.error.detail, alone.error.detail);
            assert_string_equal(helped.error.pointer, alone.error.pointer);
            faults++;
        }
        input_close(&alone.in);
        input_close(&helped.in);
        free(spelt.bytes);
    }
    assert_true(faults > rounds / 2);
    game_free(&game);
}

static bool cancel_at_zero(void *countdown) {
    return --*(atomic_long *)countdown == 0;
}

static void any_piece_can_be_cancelled(void **state) {
    (void)state;
    random_stream stream = {3};
    test_game game = game_general(&stream, FAMILY_UNIFORM, 90, 90);
    spelt_game spelt = spell_game(&game.view, SPELL_JSON);
    long turn = 0;
    for (bool was_cancelled = true; was_cancelled;) {
        atomic_long countdown = ++turn;
        outcome got =
            read_with(spelt, &(crew){.threads = 2},
                      (saddle_limits){.cancelled = cancel_at_zero, .context = &countdown});
        was_cancelled = countdown <= 0;
        assert_int_equal(got.is_read, !was_cancelled);
        assert_true(got.is_read || got.error.code == PROBLEM_CANCELLED);
        input_close(&got.in);
    }
    assert_true(turn > 10);
    free(spelt.bytes);
    game_free(&game);
}

/* ---- Batches ---- */

typedef struct {
    input_settings settings;
    input_batch games;
    char seen[8][16]; /* each entry's last payoffs, or ! */
} batch_reading;

static void read_entry(void *argument, size_t index) {
    batch_reading *all = argument;
    input in;
    problem error;
    char *text = all->seen[index];
    if (batch_open_entry(&all->games, index, &in, &all->settings, &error) &&
        input_read(&in, &all->settings, &error)) {
        size_t last = in.game.rows * in.game.columns - 1;
        snprintf(text, sizeof all->seen[0], in.game.b ? "%g/%g" : "%g", in.game.a[last],
                 in.game.b ? in.game.b[last] : 0);
    } else {
        *text = '!';
    }
    input_close(&in);
}

/* `expected` lists what is seen of the entries, or holds words of the refusal. */
static void check_batch(const char *body, size_t size, const char *expected) {
    batch_reading all = {.settings = {.body = body, .body_size = size, .max_cells = 6}};
    problem error = {0};
    if (batch_open(&all.games, &all.settings, &error)) {
        char seen[256] = "";
        run_pieces(&(crew){.threads = MOST_THREADS}, all.games.count, read_entry, &all);
        for (size_t i = 0; i < all.games.count; i++) {
            sprintf(seen + strlen(seen), i > 0 ? " %s" : "%s", all.seen[i]);
        }
        assert_string_equal(seen, expected);
    } else if (!*expected || !strstr(error.detail, expected)) {
        fail_msg("%s gives %s", body, error.detail);
    }
    batch_close(&all.games);
}

#define NPY(order, shape, entries)                                                                 \
    BYTES("\223NUMPY\001\000\102\000{'descr': '|i1', 'fortran_order': " order ", 'shape': " shape  \
          ", }\n" entries)

static void each_entry_of_a_batch_is_read_by_itself(void **state) {
    (void)state;
    static const struct {
        const char *body;
        size_t size;
        const char *expected;
    } CASES[] = {
        {BYTES("\uFEFF[{\"A\":[[1]],\"row_labels\":[\"}\"]},\n{\"A\":[[2]},7,[[3,4]]]"), "1 ! ! 4"},
        {BYTES("[[[1]],\n[[2]]]\n"), "1 2"},
        {BYTES(" [ ] "), ""},
        {BYTES("{\"A\":[[1\r\n\r\n{\"A\":[[2]],\"B\":[[3]]}\r\nno\n{\"A\":\"\n[[4]]"),
         "! 2/3 ! ! 4"},
        {BYTES("{\"A\":[[1]]}\n{\"A\":[[2]],\"row_labels\":[\"\xF0\xF1\xF2\xF3\"]}\n{\"A\":[[3]]}"),
         "1 ! 3"},
        {BYTES("{\"A\":[[1]]}\n\"x\"\n{\"A\":[[3\n{\"A\":[[4]]}"), "1 ! ! 4"},
        {BYTES("[1,2]\n{\"A\":[[2]]}\n"), "! 2"},
        {BYTES("[[1]]\n[[2]]\n"), "1 2"},
        {BYTES("[[[1,2]]]\n[[[3,4]]]\n"), "1/2 3/4"},
        {BYTES("{\n \"A\": [[1]]\n}\n{\n \"A\": [[2]]\n}\n"), "1 2"},
        {NPY("False", "(3, 1, 2)   ", "\1\2\3\4\5\6"), "2 4 6"},
        {NPY("True ", "(3, 1, 2)   ", "\1\2\3\4\5\6"), "4 5 6"},
        {NPY("False", "(3, 2, 1, 1)", "\1\2\3\4\5\6"), "1/2 3/4 5/6"},
        {NPY("True ", "(3, 2, 1, 1)", "\1\2\3\4\5\6"), "1/4 2/5 3/6"},
        {NPY("False", "(3, 2)      ", "\1\2\3\4\5\6"), "(k, m, n)"},
        {NPY("False", "(3, 1, 2)   ", "\1\2\3\4\5"), "promises 6 bytes"},
        {NPY("False", "(7, 1, 1)   ", "\1\2\3\4\5\6\7"), "--max-cells"},
        {BYTES("[1,2,3,4,5,6,7]"), "--max-cells"},
        {BYTES("[{\"A\":[[1]]},{\"A\":"), "cut short"},
        {BYTES("1,2\n3,4\n"), "A batch is"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        check_batch(CASES[i].body, CASES[i].size, CASES[i].expected);
        spelt_game packed = pack_gzip(CASES[i].body, CASES[i].size);
        check_batch(packed.bytes, packed.size, CASES[i].expected);
        free(packed.bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads_reads_the_same_game),
        cmocka_unit_test(threads_find_the_same_first_fault),
        cmocka_unit_test(any_piece_can_be_cancelled),
        cmocka_unit_test(each_entry_of_a_batch_is_read_by_itself),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
