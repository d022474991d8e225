#include "tests/support/daemon.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_ARGUMENTS = 64,
    POLL_MICROSECONDS = 2000,
    /* A minute: ample on a loaded machine, and a hung daemon still fails the test. */
    MOST_POLLS = 30000,
    FIRST_LINE_SIZE = 512
};

static struct {
    int resource;
    struct rlimit limit; /* 0: none */
} next_limit;

void daemon_limit_next(int resource, size_t limit) {
    next_limit.resource = resource;
    next_limit.limit = (struct rlimit){limit, limit};
}

static pid_t spawn(bool on_free_port, const char *const flags[], int output, int errors) {
    const char *binary = getenv("SADDLE_BINARY");
    const char *arguments[MOST_ARGUMENTS] = {binary ? binary : "build/saddle"};
    size_t count = 1;
    if (on_free_port) {
        arguments[count++] = "--host=127.0.0.1";
        arguments[count++] = "--port=0";
    }
    for (size_t k = 0; flags && flags[k]; k++) {
        test_require(count + 1 < MOST_ARGUMENTS, "too many flags");
        arguments[count++] = flags[k];
    }
    pid_t pid = fork();
    test_require(pid >= 0, "fork");
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        dup2(errors, STDERR_FILENO);
        if (next_limit.limit.rlim_cur > 0) {
            setrlimit(next_limit.resource, &next_limit.limit);
        }
        execv(arguments[0], (char *const *)arguments);
        perror(arguments[0]);
        _exit(EXIT_FAILURE);
    }
    daemon_limit_next(0, 0);
    return pid;
}

static int memory_file(void) {
    int descriptor = memfd_create("saddle-output", MFD_CLOEXEC);
    test_require(descriptor >= 0, "memfd_create");
    return descriptor;
}

static void learn_address(test_daemon *daemon, const char *first_line) {
    const char *field = strstr(first_line, "\"url\":\"");
    test_require(field && sscanf(field, "\"url\":\"%127[^\"]", daemon->url) == 1,
                 "the daemon did not log its url");
    daemon->port = (unsigned)strtoul(strrchr(daemon->url, ':') + 1, NULL, 10);
}

test_daemon daemon_start(const char *const flags[]) {
    test_daemon daemon = {.log = memory_file()};
    daemon.pid = spawn(true, flags, daemon.log, STDERR_FILENO);
    char line[FIRST_LINE_SIZE] = "";
    for (int polls = 0; polls < MOST_POLLS && !strchr(line, '\n'); polls++) {
        usleep(POLL_MICROSECONDS);
        test_require(waitpid(daemon.pid, NULL, WNOHANG) == 0, "the daemon did not start");
        test_require(pread(daemon.log, line, sizeof line - 1, 0) >= 0, "reading the log");
    }
    learn_address(&daemon, line);
    return daemon;
}

test_daemon daemon_start_piped(const char *const flags[]) {
    int ends[2];
    test_require(pipe2(ends, O_CLOEXEC) == 0, "pipe");
    test_daemon daemon = {.log = ends[0], .pid = spawn(true, flags, ends[1], STDERR_FILENO)};
    close(ends[1]);
    char line[FIRST_LINE_SIZE] = "";
    test_require(read(daemon.log, line, sizeof line - 1) > 0, "the daemon did not start");
    learn_address(&daemon, line);
    return daemon;
}

int daemon_wait(test_daemon *daemon) {
    test_require(daemon->pid > 0, "the daemon has already ended");
    int status = 0;
    for (int polls = 0; waitpid(daemon->pid, &status, WNOHANG) == 0; polls++) {
        usleep(POLL_MICROSECONDS);
        if (polls == MOST_POLLS) {
            kill(daemon->pid, SIGKILL);
        }
    }
    daemon->pid = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int daemon_stop(test_daemon *daemon) {
    int status = 0;
    if (daemon->pid > 0) {
        kill(daemon->pid, SIGINT);
        status = daemon_wait(daemon);
    }
    close(daemon->log);
    daemon->log = -1;
    return status;
}

char *daemon_log(const test_daemon *daemon) {
    struct stat file;
    test_require(fstat(daemon->log, &file) == 0, "reading the log");
    char *text = calloc((size_t)file.st_size + 1, 1);
    test_require(text && pread(daemon->log, text, (size_t)file.st_size, 0) >= 0, "reading the log");
    return text;
}

bool daemon_await_log(const test_daemon *daemon, const char *text) {
    bool found = false;
    for (int polls = 0; polls < MOST_POLLS && !found; polls++) {
        usleep(POLL_MICROSECONDS);
        char *log = daemon_log(daemon);
        found = strstr(log, text) != NULL;
        free(log);
    }
    return found;
}

size_t daemon_memory(const test_daemon *daemon, const char *field) {
    char line[256];
    snprintf(line, sizeof line, "/proc/%d/status", daemon->pid);
    FILE *status = fopen(line, "re");
    test_require(status != NULL, line);
    size_t kilobytes = 0;
    while (fgets(line, sizeof line, status)) {
        if (strncmp(line, field, strlen(field)) == 0) {
            kilobytes = strtoul(line + strlen(field) + 1, NULL, 10);
        }
    }
    fclose(status);
    test_require(kilobytes > 0, field);
    return kilobytes * 1024;
}

int daemon_run_command(const char *const flags[], char *output, size_t size) {
    test_daemon command = {.log = memory_file()};
    command.pid = spawn(false, flags, command.log, command.log);
    int status = daemon_wait(&command);
    char *text = daemon_log(&command);
    snprintf(output, size, "%s", text);
    free(text);
    close(command.log);
    return status;
}
