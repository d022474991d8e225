/* Assertions on how /parse reads a body. In the JSON of a case, ' stands for ". */
#ifndef TESTS_SUPPORT_PARSED_H
#define TESTS_SUPPORT_PARSED_H

#include "tests/support/direct.h"

/* A string literal and its size, so that it may hold NULs. */
#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct {
    const char *query; /* such as "exact&format=csv", or "" */
    const char *body;
    size_t size;
    /* A game such as "{'A':[[1]]}", of which B and the labels are expected only if they are there.
     * A member such as 'notes':['ambiguous'] lists the codes of all the notes.
     * Or a problem such as "invalid_game /A/1 2:7 some words": its code, then perhaps its pointer,
     * then perhaps its line and column, then words from its detail. */
    const char *expected;
} parse_case;

/* Prints what differs. */
bool parses_as_expected(const parse_case *sample);

/* Fails the test after trying them all. */
#define assert_parse_cases(cases)                                                                  \
    assert_int_equal(count_misparsed(cases, sizeof(cases) / sizeof *(cases)), 0)

size_t count_misparsed(const parse_case *cases, size_t count);

/* Calls api_setup, as a cmocka group's setup. */
int parsed_setup(void **state);

#endif
