/* Keys and origins. */
#include "server/access/cors.h"
#include "server/access/keys.h"
#include "tests/support/service_fixture.h"

static char message[KEYS_FAULT_SIZE];

static bool load_bytes(key_ring *ring, const char *bytes, size_t size) {
    char path[] = "/tmp/saddle-keys-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, bytes, size), size);
    close(file);
    bool loaded = keys_load(ring, path, message);
    unlink(path);
    return loaded;
}

static bool load(key_ring *ring, const char *text) {
    return load_bytes(ring, text, strlen(text));
}

static void only_a_whole_key_is_accepted(void **state) {
    (void)state;
    key_ring ring = {0};
    assert_true(keys_accept(&ring, NULL));
    assert_true(load(&ring, "\xEF\xBB\xBF"
                            "alpha\r\n\n# a comment\n  beta  "));
    assert_true(keys_accept(&ring, "Bearer alpha"));
    assert_true(keys_accept(&ring, "bearer  beta"));
    assert_false(keys_accept(&ring, NULL));
    char *overlong = NULL;
    assert_true(asprintf(&overlong, "Bearer alpha%0300d", 0) > 0);
    for (const char *const *wrong =
             STRINGS("", "alpha", "Bearer ", "Bearer alph", "Bearer alphas", "Bearer Alpha",
                     "Bearer alpha beta", "Basic alpha", "Bearer #", overlong);
         *wrong; wrong++) {
        assert_false(keys_accept(&ring, *wrong));
    }
    free(overlong);
    keys_clear(&ring);
}

static void a_bad_key_file_is_refused_without_showing_it(void **state) {
    (void)state;
    key_ring ring = {0};
    assert_false(load(&ring, "\n# nothing yet\n"));
    assert_contains(message, "no key");
    assert_false(load(&ring, "good\ntop secret\n"));
    assert_contains(message, "line 2");
    assert_null(strstr(message, "secret"));
    static const char utf16[] = "k\0e\0y\0";
    assert_false(load_bytes(&ring, utf16, sizeof utf16 - 1));
    assert_contains(message, "line 1");
    keys_clear(&ring);
}

static void an_origin_must_match_whole(void **state) {
    (void)state;
    const char *list = "https://a.example,http://localhost:3000";
    assert_true(cors_list_is_valid(list));
    assert_string_equal(cors_allowed_origin(list, "https://A.example"), "https://A.example");
    assert_non_null(cors_allowed_origin(list, "http://localhost:3000"));
    assert_null(cors_allowed_origin(list, "https://a.example.org"));
    assert_null(cors_allowed_origin(list, "http://localhost:300"));
    assert_null(cors_allowed_origin(list, NULL));
    assert_null(cors_allowed_origin("none", "none"));
    assert_string_equal(cors_allowed_origin("*", NULL), "*");
}

static void an_origin_that_could_never_match_is_invalid(void **state) {
    (void)state;
    for (const char *const *bad = STRINGS("", ",", "a.example", "https://", "https://a.example/",
                                          "https://*.example", "*,https://a.example");
         *bad; bad++) {
        assert_false(cors_list_is_valid(*bad));
    }
}

static void only_listed_origins_and_the_own_page_are_admitted(void **state) {
    (void)state;
    static const char page[] = "https://games.example";
    static const struct {
        cors_headers sent;
        bool is_admitted;
    } cases[] = {
        {{.host = "games.example"}, true},
        {{.origin = "https://a.example", .fetch_site = "cross-site"}, true},
        {{page, .host = "10.0.0.1:8080", .fetch_site = "same-origin"}, true},
        {{page, .host = "10.0.0.1:8080", .requested_with = "saddle"}, true},
        {{page, .host = "10.0.0.1:8080", .forwarded_host = "games.example, inner"}, true},
        {{page, .host = "GAMES.example:443"}, true},
        {{"http://[::1]:8080", .host = "[::1]:8080"}, true},
        {{page, .host = "10.0.0.1:8080", .requested_with = "com.example.app"}, false},
        {{page, .host = "games.example", .fetch_site = "cross-site"}, false},
        {{page, .host = "games.example:80"}, false},
        {{page, .host = "games.example.org"}, false},
        {{page, .host = "games"}, false},
        {{page, .host = NULL}, false},
        {{"http://localhost:3000", .host = "localhost:8080", .fetch_site = "same-site"}, false},
        {{"http://localhost:3000", .host = "localhost"}, false},
        {{"null", .host = "null"}, false},
        {{"file://", .host = ""}, false},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        if (cors_admits("https://a.example", &cases[k].sent) != cases[k].is_admitted) {
            fail_msg("case %zu", k);
        }
        assert_true(cors_admits("*", &cases[k].sent));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_whole_key_is_accepted),
        cmocka_unit_test(a_bad_key_file_is_refused_without_showing_it),
        cmocka_unit_test(an_origin_must_match_whole),
        cmocka_unit_test(an_origin_that_could_never_match_is_invalid),
        cmocka_unit_test(only_listed_origins_and_the_own_page_are_admitted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
