#include "server/cli/cli.h"

#include "server/cli/arguments.h"
#include "server/cli/body.h"
#include "server/cli/help.h"
#include "server/cli/summary.h"
#include "server/cli/terminal.h"
#include "server/jobs/team.h"
#include "server/libraries.h"
#include "server/machine.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EXIT_NO_ANSWER = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_TROUBLE = 3,
    HTTP_OK = 200,
    HTTP_UNPROCESSABLE = 422,
    HTTP_SERVER_ERROR = 500
};

typedef struct {
    size_t limit;
    atomic_size_t held;
    atomic_bool was_passed;
} memory_cap;

static bool reserve(void *context, size_t bytes) {
    memory_cap *cap = context;
    if (bytes <= cap->limit && atomic_fetch_add(&cap->held, bytes) + bytes <= cap->limit) {
        return true;
    }
    cap->held -= bytes <= cap->limit ? bytes : 0;
    cap->was_passed = true;
    return false;
}

static void release(void *context, size_t bytes) {
    ((memory_cap *)context)->held -= bytes;
}

bool cli_is_command(int argc, char **argv) {
    return argc > 1 && argv[1][0] != '-';
}

/* A team that the system refuses only costs speed. */
static void handle_with_team(api_request *request, size_t cores, api_reply *reply) {
    team *helpers = cores > 1 ? team_start(cores - 1) : NULL;
    if (helpers) {
        request->parallel = team_parallel(helpers);
    }
    request->received = saddle_now();
    api_handle(request, reply);
    if (helpers) {
        team_stop(helpers);
    }
}

static void answer(const invocation *command_line, memory_cap *cap, api_reply *reply) {
    const settings *limits = &command_line->limits;
    api_request request = {
        .endpoint = command_line->endpoint,
        .query = command_line->query,
        .query_count = command_line->query_count,
        .max_cells = limits->max_cells,
        .max_body = limits->max_body,
        .max_time = limits->max_time,
        .limits = {.reserve = reserve, .release = release, .context = cap},
    };
    request_body body = {.bytes.limits = request.limits};
    problem error;
    if (body_load(&body, command_line->files, &request, &error)) {
        handle_with_team(&request, limits->workers, reply);
    } else if (error.code == PROBLEM_NO_MEMORY) {
        reply->interrupted = SADDLE_NO_MEMORY;
    } else {
        api_reply_problem(&error, reply);
    }
    buffer_clear(&body.bytes);
    if (reply->interrupted != SADDLE_OK && cap->was_passed) {
        problem_set(&error, PROBLEM_TOO_LARGE,
                    "The game needs more than %zu bytes of memory. Raise --memory.", cap->limit);
        error.limit = (double)cap->limit;
        error.flag = "--memory";
        api_reply_problem(&error, reply);
    }
}

static int report(const api_reply *reply, bool as_json) {
    bool is_shown = reply->interrupted == SADDLE_OK;
    if (is_shown && as_json) {
        fwrite(reply->body.bytes, 1, reply->body.size, stdout);
        fflush(stdout);
    }
    if (is_shown && (!as_json || reply->code)) {
        is_shown = summary_print(reply, as_json ? NULL : stdout);
    }
    if (!is_shown || ferror(stdout)) {
        terminal_complain("There is no reply: %s.", strerror(is_shown ? errno : ENOMEM));
        return EXIT_TROUBLE;
    }
    return reply->status == HTTP_OK              ? EXIT_SUCCESS
           : reply->status == HTTP_UNPROCESSABLE ? EXIT_NO_ANSWER
           : reply->status < HTTP_SERVER_ERROR   ? EXIT_BAD_INPUT
                                                 : EXIT_TROUBLE;
}

int cli_main(int argc, char **argv) {
    invocation command_line;
    if (!arguments_read(&command_line, argc, argv)) {
        return EXIT_BAD_INPUT;
    }
    if (command_line.wants_help) {
        help_print(command_line.endpoint, stdout);
        return EXIT_SUCCESS;
    }
    settings *limits = &command_line.limits;
    limits->workers = libraries_set_up() ? libraries_allow_threads(limits->workers, 1) : 0;
    if (limits->workers == 0) {
        return EXIT_TROUBLE;
    }
    size_t room = machine_address_room() / 2;
    memory_cap cap = {.limit = limits->memory < room ? limits->memory : room};
    api_reply reply = {0};
    answer(&command_line, &cap, &reply);
    int status = report(&reply, command_line.as_json || !isatty(STDOUT_FILENO));
    api_reply_clear(&reply);
    return status;
}
