/* libFuzzer's target: from the bytes of a request to a reply that keeps its promises.
 *
 * An input is one line, then the body. The line holds a path with its query, and may go on with a
 * tab and a Content-Type, and with another tab and a Content-Encoding. */
#include "tests/fuzz/invariants.h"
#include "tests/fuzz/packing.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

/* Low enough that no input is slow, and that the fuzzer meets each limit. */
enum {
    MOST_CELLS = 400,
    MOST_BODY = 1 << 16,
    MOST_BYTES = 64 << 20
};
static const double MOST_SECONDS = 0.1;

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    REQUIRE(api_setup());
    return 0;
}

/* A mutated path still reaches an endpoint, and so moves its body to another one. */
static const api_endpoint *any_endpoint(const char *path) {
    size_t index = 0;
    for (size_t steps = (unsigned char)path[0]; steps > 0; steps--) {
        index = api_endpoint_at(index + 1) ? index + 1 : 0;
    }
    return api_endpoint_at(index);
}

static void send_request(direct_call *call, const char *data, size_t size) {
    const char *line_end = memchr(data, '\n', size);
    size_t head_size = line_end ? (size_t)(line_end - data) : size;
    size_t body_start = line_end ? head_size + 1 : size;
    char *head = strndup(data, head_size);
    REQUIRE(head);
    char *rest = head;
    size_t body_size = size - body_start;
    char *body = packing_resolve(data + body_start, &body_size);
    direct_open(call, strsep(&rest, "\t"), body, body_size);

    api_request *request = &call->request;
    request->endpoint = request->endpoint ? request->endpoint : any_endpoint(head);
    request->content_type = strsep(&rest, "\t");
    request->content_encoding = rest;
    request->max_cells = MOST_CELLS;
    request->max_body = MOST_BODY;
    request->max_time = MOST_SECONDS;
    call->budget = MOST_BYTES;

    double seconds = api_time_limit(request);
    REQUIRE(seconds > 0 && seconds <= MOST_SECONDS);
    direct_run(call);
    REQUIRE(memcmp(call->body, body, body_size) == 0);
    free(body);
    free(head);
}

static bool depends_on_the_clock(const direct_call *call) {
    static const char *const SIGNS[] = {"\"code\":\"time_limit\"", "\"timed_out\":true",
                                        "complete\":false", "\"optimal\":false"};
    const buffer *body = &call->reply.body;
    for (size_t k = 0; k < sizeof SIGNS / sizeof *SIGNS && body->size > 0; k++) {
        if (memmem(body->bytes, body->size, SIGNS[k], strlen(SIGNS[k]))) {
            return true;
        }
    }
    return false;
}

static void require_same_bytes_again(const direct_call *first, const char *data, size_t size) {
    direct_call second;
    send_request(&second, data, size);
    const buffer *before = &first->reply.body;
    const buffer *after = &second.reply.body;
    REQUIRE(depends_on_the_clock(&second) ||
            (before->size == after->size && memcmp(before->bytes, after->bytes, after->size) == 0));
    REQUIRE(direct_close(&second) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    direct_call call;
    send_request(&call, (const char *)data, size);
    require_invariants(&call);
    if (call.reply.status == 200 && !depends_on_the_clock(&call)) {
        require_same_bytes_again(&call, (const char *)data, size);
    }
    REQUIRE(direct_close(&call) == 0);
    return 0;
}
