#include "tests/support/parsed.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whether the reply's notes have just these codes, in this order. */
static bool same_notes(json_t *reply, const json_t *codes) {
    json_t *notes = json_object_get(reply, "notes");
    bool same = json_array_size(notes) == json_array_size(codes);
    for (size_t i = 0; same && i < json_array_size(codes); i++) {
        same = json_equal(json_at(json_array_get(notes, i), "code"), json_array_get(codes, i));
    }
    return same;
}

static bool same_game(const direct_call *call, const char *expected) {
    static const char *const KEYS[] = {"A", "B", "row_labels", "column_labels"};
    char *text = strdup(expected);
    for (char *at = text; (at = strchr(at, '\''));) {
        *at = '"';
    }
    json_t *wanted = json_loads(text, JSON_DECODE_INT_AS_REAL, NULL);
    json_t *got =
        json_loadb(call->reply.body.bytes, call->reply.body.size, JSON_DECODE_INT_AS_REAL, NULL);
    bool same = call->reply.status == 200 && wanted && got;
    for (size_t i = 0; same && i < sizeof KEYS / sizeof *KEYS; i++) {
        const json_t *left = json_object_get(wanted, KEYS[i]);
        const json_t *right = json_object_get(got, KEYS[i]);
        same = left == right || json_equal(left, right);
    }
    const json_t *codes = json_object_get(wanted, "notes");
    same = same && (!codes || same_notes(got, codes));
    json_decref(wanted);
    json_decref(got);
    free(text);
    return same;
}

static bool take_word(const char **expected, const char *word) {
    size_t size = strcspn(*expected, " ");
    bool same = size == strlen(word) && strncmp(*expected, word, size) == 0;
    *expected += size + ((*expected)[size] == ' ');
    return same;
}

static bool same_problem(json_t *reply, const char *expected) {
    char place[64];
    snprintf(place, sizeof place, "%.0f:%.0f", json_number_at(reply, "line"),
             json_number_at(reply, "column"));
    return take_word(&expected, json_string_at(reply, "code")) &&
           (*expected != '/' || take_word(&expected, json_string_at(reply, "pointer"))) &&
           (!isdigit((unsigned char)*expected) || take_word(&expected, place)) &&
           strstr(json_string_at(reply, "detail"), expected);
}

bool parses_as_expected(const parse_case *sample) {
    char target[256];
    snprintf(target, sizeof target, "/parse%s%s", *sample->query ? "?" : "", sample->query);
    direct_call call;
    direct_open(&call, target, sample->body, sample->size);
    direct_run(&call);
    bool same = *sample->expected == '{' ? same_game(&call, sample->expected)
                                         : same_problem(call.json, sample->expected);
    if (!same) {
        fprintf(stderr, "%s with\n%.400s\nshould give %.400s\nbut gives %.*s\n", target,
                sample->body, sample->expected,
                call.reply.body.size < 600 ? (int)call.reply.body.size : 600,
                call.reply.body.bytes);
    }
    return direct_close(&call) == 0 && same;
}

size_t count_misparsed(const parse_case *cases, size_t count) {
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += !parses_as_expected(&cases[i]);
    }
    return wrong;
}

int parsed_setup(void **state) {
    (void)state;
    return api_setup() ? 0 : 1;
}
