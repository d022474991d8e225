/* `saddle ENDPOINT FILE`, in a pipe and on a terminal. */
#include "api/option_table.h"
#include "tests/support/check.h"
#include "tests/support/client.h"

#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define BATTLE "docs/examples/battle-of-the-sexes.csv"
#define MORRA "docs/examples/two-finger-morra.json"

static char output[1 << 15];

/* Runs a line of the shell, in which $S is the binary, and returns its exit status. Its standard
 * output goes to `output`, through a pipe or a terminal. */
static int run(const char *line, bool on_terminal) {
    int ends[2] = {-1, -1};
    if (on_terminal) {
        ends[0] = posix_openpt(O_RDWR | O_NOCTTY);
        assert_true(ends[0] >= 0 && grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0);
        ends[1] = open(ptsname(ends[0]), O_RDWR | O_NOCTTY);
    } else {
        assert_int_equal(pipe(ends), 0);
    }
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execl("/bin/bash", "bash", "-c", line, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    size_t size = 0;
    for (ssize_t got = 0; (got = read(ends[0], output + size, sizeof output - 1 - size)) > 0;) {
        size += (size_t)got;
    }
    output[size] = '\0';
    close(ends[0]);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void expect(const char *line, bool on_terminal, int status, const char *phrase) {
    int got = run(line, on_terminal);
    if (got != status || !strstr(output, phrase)) {
        fail_msg("%s\nexited with %d, not %d with \"%s\":\n%s", line, got, status, phrase, output);
    }
}

static void a_pipe_gets_the_bytes_of_http_from_every_endpoint(void **state) {
    (void)state;
    test_daemon daemon = daemon_start(NULL);
    assert_int_equal(run("cat " BATTLE, false), 0);
    char *body = strdup(output);
    for (size_t i = 0; api_endpoint_at(i); i++) {
        const char *path = api_endpoint_path(api_endpoint_at(i));
        bool verifies = strcmp(path, "/verify") == 0;
        char text[256];
        snprintf(text, sizeof text, "%s?%s", path, verifies ? "p=1,0&q=1/2,1/2" : "");
        http_reply reply = http_post(daemon.url, text, body);
        snprintf(text, sizeof text, "$S %s " BATTLE " %s 2>/dev/null", path + 1,
                 verifies ? "--p 1,0 --q=1/2,1/2" : "");
        assert_int_equal(run(text, false), reply.status == 200 ? 0 : 1);
        assert_string_equal(output, reply.body);
        http_clear(&reply);
    }
    free(body);
    assert_int_equal(daemon_stop(&daemon), 0);
}

static void files_and_options_come_in_any_order(void **state) {
    (void)state;
    expect("$S zerosum --exact " MORRA, false, 0, "\"value\":\"-1/12\"");
    expect("$S zerosum --exact false --time-limit 9 - <" MORRA, false, 0, "},\"row_labels\"");
    expect("$S zerosum " MORRA " --exact True --max_cells 4 --time_limit=9", false, 0, "\"-1/12\"");
    expect("gzip <" MORRA " | PORT=x $S zerosum - --exact --workers 1", false, 0, "\"-1/12\"");
    expect("$S parse <(echo 1,2) <(echo 3,4)", false, 0, "\"A\":[[1,2]],\"B\":[[3,4]]");
    expect("$S correlated --weights -1,-1 -- " BATTLE, false, 0, "\"optimal\":true");
    expect("printf '{\"A\":[[1]]}\\n{\"A\":[[2]]}' | $S zerosum - --batch", false, 0,
           "\"value\":2");
    expect("$S zerosum " MORRA " --json", true, 0, "{\"class\":\"zero_sum\"");
}

static void the_exit_status_tells_the_kind_of_failure(void **state) {
    (void)state;
    expect("$S verify " BATTLE " --p 1,0 --q 0,1 --max-epsilon 0.1 2>&1", false, 1, "saddle: The");
    expect("echo '[{\"A\":[[1]]},{}]' | $S solve - --batch 2>&1", false, 1, "batch_incomplete");
    expect("echo '[{\"A\":[[1]]},{}]' | $S solve - --batch 2>&1 >/dev/null", false, 1,
           "saddle: 1 of the 2 games");
    expect("$S solve " BATTLE " --exatc 2>&1", false, 2, "Did you mean `exact`");
    expect("$S solve " BATTLE " --time-limt 3 2>&1", false, 2, "Did you mean `time_limit`");
    expect("$S solve 2>&1", false, 2, "standard input");
    expect("$S solv x 2>&1", false, 2, "solv is not a command");
    expect("$S solve a b c 2>&1", false, 2, "third file");
    expect("$S solve - - 2>&1", false, 2, "Only one");
    expect("$S solve no-such-file 2>&1", false, 2, "no-such-file cannot be read");
    expect("$S solve docs 2>&1", false, 2, "docs cannot be read");
    expect("$S solve " BATTLE " --max-cells 3 2>&1", false, 2, "\"flag\":\"--max-cells\"");
    expect("$S solve /dev/zero --max-body 1M 2>&1", false, 2, "\"flag\":\"--max-body\"");
    expect("$S solve " BATTLE " --memory 2K 2>&1", false, 2, "\"flag\":\"--memory\"");
    expect("$S solve " BATTLE " 2>&1 >/dev/full", false, 3, "No space");
}

static void a_terminal_gets_tables_with_labels_and_notes(void **state) {
    (void)state;
    expect("echo '{\"A\":[[3,-1],[-2,1]],\"row_labels\":[\"上\",\"down\"]}' | $S zerosum - --exact",
           true, 0, "Player 1  probability\r\n上        3/7\r\ndown      4/7\r\n");
    expect("$S enumerate " BATTLE, true, 0, "3/5");
    expect("$S zerosum " MORRA " --include-actions --include-ranges", true, 0, "shortfall");
    expect("echo '[[3,4],[1,2]]' | $S dominance -", true, 0, "row 0 1");
    expect("printf 'My game\\n,a,b\\nx,1,2\\ny,3,4\\n' | $S parse -", true, 0, "Note: ");
    expect("$S verify " BATTLE " --p 1,0 --q 0,1 --max-epsilon 0 2>&1", true, 1, "Player 2");
    expect("printf '[[1,0]]\\n[[0,1]]' | $S verify - --batch --p 1 --q 0,1", true, 0,
           "payoffs: 0, 0\r\n1     payoffs: 1, -1 (not an equilibrium)\r\n");
    expect("echo '[{\"A\":[[1,0],[0,1]],\"B\":[[1,0],[0,1]]}]' | "
           "$S enumerate - --batch --max-equilibria 1",
           true, 0, "(incomplete)");
}

static void foreign_text_sends_no_control_code(void **state) {
    (void)state;
    static const char *const lines[] = {
        "echo \"$G\" | $S solve -",
        "echo \"$G\" | $S solve - --json",
        "echo \"$G\" | $S parse -",
        "echo \"$G\" | $S enumerate -",
        "printf '1,2\\n3,4\\e[2J\\n' | $S solve - 2>&1",
        "$S solve $'\\e[2J' 2>&1",
        "$S $'\\e[2J' 2>&1",
    };
    setenv("G", "{\"A\":[[1]],\"row_labels\":[\"\\u001b[2J\\u009b2J\\u007f\\u0007\"]}", 1);
    for (size_t k = 0; k < sizeof lines / sizeof *lines; k++) {
        run(lines[k], true);
        assert_non_null(strstr(output, "[2J"));
        assert_null(strpbrk(output, "\x1b\x7f\x07"));
        assert_null(strstr(output, "\xc2\x9b"));
    }
}

static void help_and_the_manual_follow_the_tables(void **state) {
    (void)state;
    for (size_t i = 0; api_endpoint_at(i); i++) {
        const api_endpoint *endpoint = api_endpoint_at(i);
        expect("$S --help", false, 0, api_endpoint_summary(endpoint));
        expect("cat deploy/saddle.1", false, 0, api_endpoint_summary(endpoint));
        char text[128];
        snprintf(text, sizeof text, "$S %s --help | tr - _", api_endpoint_path(endpoint) + 1);
        assert_int_equal(run(text, false), 0);
        for (option_id id = 0; id < OPTION_COUNT; id++) {
            snprintf(text, sizeof text, "  __%s ", OPTIONS[id].name);
            assert_int_equal(strstr(output, text) != NULL, option_applies(id, endpoint));
        }
    }
}

int main(void) {
    const char *binary = getenv("SADDLE_BINARY");
    setenv("S", binary ? binary : "build/saddle", 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pipe_gets_the_bytes_of_http_from_every_endpoint),
        cmocka_unit_test(files_and_options_come_in_any_order),
        cmocka_unit_test(the_exit_status_tells_the_kind_of_failure),
        cmocka_unit_test(a_terminal_gets_tables_with_labels_and_notes),
        cmocka_unit_test(foreign_text_sends_no_control_code),
        cmocka_unit_test(help_and_the_manual_follow_the_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
