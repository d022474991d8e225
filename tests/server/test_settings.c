#include "server/settings.h"
#include "tests/support/service_fixture.h"

static char message[512];

static command read_flags(settings *config, const char *const flags[]) {
    const char *arguments[32] = {"saddle"};
    int count = 1;
    for (; flags && flags[count - 1]; count++) {
        arguments[count] = flags[count - 1];
    }
    FILE *errors = fmemopen(message, sizeof message, "w");
    command chosen = settings_read(config, count, (char *const *)arguments, errors);
    fclose(errors);
    return chosen;
}

static settings accepted(const char *const flags[]) {
    settings config;
    assert_int_equal(read_flags(&config, flags), COMMAND_SERVE);
    return config;
}

static void expect_refusal(const char *const flags[], const char *name) {
    settings config;
    assert_int_equal(read_flags(&config, flags), COMMAND_INVALID);
    assert_contains(message, name);
}

static int clear_environment(void **state) {
    (void)state;
    return clearenv();
}

static void the_defaults_are_the_documented_ones(void **state) {
    (void)state;
    settings config = accepted(NULL);
    assert_string_equal(config.host, "127.0.0.1");
    assert_int_equal(config.port, 8080);
    assert_int_equal(config.queue, 256);
    assert_int_equal(config.max_body, 512 << 20);
    assert_int_equal(config.max_cells, 25000000);
    assert_near(config.max_time, 300, 0);
    assert_near(config.drain, 25, 0);
    assert_string_equal(config.cors_origin, "*");
    assert_null(config.api_key_file);
    assert_true(config.workers >= 1 && config.memory > 0);
}

static void values_take_their_usual_spellings(void **state) {
    (void)state;
    assert_int_equal(accepted(STRINGS("--max-body", "1000")).max_body, 1000);
    assert_int_equal(accepted(STRINGS("--max-body=2k")).max_body, 2048);
    assert_int_equal(accepted(STRINGS("--max-body=3MiB")).max_body, 3 << 20);
    assert_int_equal(accepted(STRINGS("--memory=512mb")).memory, 512 << 20);
    assert_int_equal(accepted(STRINGS("--memory=1.5G")).memory, 3 << 29);
    assert_int_equal(accepted(STRINGS("--max-cells=2e6")).max_cells, 2000000);
    assert_int_equal(accepted(STRINGS("--max-cells=4M")).max_cells, 4000000);
    assert_near(accepted(STRINGS("--drain=0.5s")).drain, 0.5, 0);
}

static void a_flag_beats_its_variable_which_beats_port(void **state) {
    (void)state;
    setenv("PORT", "1", 1);
    assert_int_equal(accepted(NULL).port, 1);
    setenv("SADDLE_PORT", "tcp://127.0.0.1:80", 1);
    assert_int_equal(accepted(NULL).port, 1);
    setenv("SADDLE_PORT", "2", 1);
    assert_int_equal(accepted(NULL).port, 2);
    assert_int_equal(accepted(STRINGS("--port=3")).port, 3);

    setenv("SADDLE_MIN_UPLOAD_RATE", "fast", 1);
    expect_refusal(NULL, "SADDLE_MIN_UPLOAD_RATE");
    assert_int_equal(accepted(STRINGS("--min-upload-rate=5")).min_upload_rate, 5);
}

static void a_bad_setting_is_named(void **state) {
    (void)state;
    static const char *const bad[][2] = {
        {"--port", "65536"},     {"--port", "80x"},     {"--port", ""},
        {"--workers", "0"},      {"--workers", "1.5"},  {"--queue", "-1"},
        {"--queue", "0x10"},     {"--max-body", "1T"},  {"--max-body", "1e999"},
        {"--memory", "G"},       {"--max-time", "nan"}, {"--max-time", "0"},
        {"--drain", "5m"},       {"--host", ""},        {"--cors-origin", "example.org"},
        {"--drain", "--port=1"}, {"--drain", NULL},     {"--max", "1"},
    };
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
        expect_refusal(STRINGS(bad[k][0], bad[k][1]), bad[k][0]);
    }
}

static void the_manual_lists_every_flag_of_the_help(void **state) {
    (void)state;
    static char help[4096];
    static char manual[32768];
    FILE *file = fmemopen(help, sizeof help, "w");
    settings_print_help(file);
    fclose(file);
    file = fopen("docs/running.md", "r");
    assert_true(file && fread(manual, 1, sizeof manual - 1, file) > 0);
    fclose(file);
    size_t count = 0;
    for (const char *at = help; (at = strstr(at + 1, "\n  --")); count++) {
        char row[64];
        snprintf(row, sizeof row, "| `%.*s`", (int)strcspn(at + 3, " "), at + 3);
        assert_contains(manual, row);
    }
    assert_true(count > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_defaults_are_the_documented_ones, clear_environment),
        cmocka_unit_test_setup(values_take_their_usual_spellings, clear_environment),
        cmocka_unit_test_setup(a_flag_beats_its_variable_which_beats_port, clear_environment),
        cmocka_unit_test_setup(a_bad_setting_is_named, clear_environment),
        cmocka_unit_test(the_manual_lists_every_flag_of_the_help),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
