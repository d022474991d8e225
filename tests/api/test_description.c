/* openapi.yaml lists every name that the code can send. `make contract` checks the rest. */
#include "api/api.h"
#include "api/options.h"
#include "tests/support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *description;

static void check_listed(const char *before, const char *name, const char *after) {
    char wanted[128];
    snprintf(wanted, sizeof wanted, "%s%s%s", before, name, after);
    if (!strstr(description, wanted)) {
        fail_msg("openapi.yaml lacks %s", name);
    }
}

static void every_name_is_listed(void **state) {
    (void)state;
    for (size_t i = 0; api_endpoint_at(i); i++) {
        check_listed("\n  ", api_endpoint_path(api_endpoint_at(i)), ":\n    post:");
    }
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        check_listed("name: ", OPTIONS[id].name, "\n");
    }
    for (problem_code code = PROBLEM_NONE + 1; code < PROBLEM_CANCELLED; code++) {
        check_listed("- ", problem_kind_of(code)->name, "\n");
    }
    for (saddle_method method = SADDLE_METHOD_NONE + 1;
         strcmp(saddle_method_name(method), "unknown") != 0; method++) {
        check_listed("- ", saddle_method_name(method), "\n");
    }
    check_listed("version: ", SADDLE_VERSION, "\n");
}

int main(void) {
    FILE *file = fopen("openapi.yaml", "r");
    size_t capacity = 0;
    if (!file || getdelim(&description, &capacity, '\0', file) < 0 || fclose(file) != 0) {
        perror("openapi.yaml");
        return 1;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_name_is_listed)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(description);
    return failures;
}
