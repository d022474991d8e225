#include "server/log.h"

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

enum {
    BACKLOG_SIZE = 1 << 20,
    /* Lines gather for this long after a write, so that a busy service seldom wakes the writer. */
    GATHER_MICROSECONDS = 5000,
    STOP_SECONDS = 1
};

static const char *const LEVEL_NAMES[] = {
    [LEVEL_DEBUG] = "debug", [LEVEL_INFO] = "info", [LEVEL_WARN] = "warn", [LEVEL_ERROR] = "error"};

struct logger {
    int descriptor;
    pthread_t writer;
    pthread_mutex_t lock;
    pthread_cond_t filled;
    bool stopping;
    /* Lines go into one backlog while the other is written. */
    unsigned filling;
    size_t size;
    char backlogs[2][BACKLOG_SIZE];
    atomic_uint_fast64_t dropped;
};

/* A pipe takes up to PIPE_BUF bytes in one piece, so whole lines of that much never mix with
 * another process's. This is the one place where the writer can be cancelled. */
static ssize_t write_some_lines(int descriptor, const char *lines, size_t size) {
    const char *last = memrchr(lines, '\n', size < PIPE_BUF ? size : PIPE_BUF);
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    ssize_t written = write(descriptor, lines, (size_t)(last + 1 - lines));
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    return written;
}

static void write_lines(logger *log, const char *lines, size_t size) {
    size_t done = 0;
    while (done < size) {
        ssize_t written = write_some_lines(log->descriptor, lines + done, size - done);
        if (written > 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            break;
        }
    }
    for (; done < size; done++) {
        log->dropped += lines[done] == '\n';
    }
}

static void *keep_writing(void *context) {
    logger *log = context;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    while (true) {
        pthread_mutex_lock(&log->lock);
        while (log->size == 0 && !log->stopping) {
            pthread_cond_wait(&log->filled, &log->lock);
        }
        const char *lines = log->backlogs[log->filling];
        size_t size = log->size;
        bool last = log->stopping;
        log->filling ^= 1U;
        log->size = 0;
        pthread_mutex_unlock(&log->lock);
        write_lines(log, lines, size);
        if (last) {
            return NULL;
        }
        usleep(GATHER_MICROSECONDS);
    }
}

logger *logger_start(int descriptor) {
    logger *log = calloc(1, sizeof *log);
    if (!log) {
        return NULL;
    }
    log->descriptor = descriptor;
    pthread_mutex_init(&log->lock, NULL);
    pthread_cond_init(&log->filled, NULL);
    if (pthread_create(&log->writer, NULL, keep_writing, log) != 0) {
        free(log);
        return NULL;
    }
    return log;
}

void logger_stop(logger *log) {
    pthread_mutex_lock(&log->lock);
    log->stopping = true;
    pthread_cond_signal(&log->filled);
    pthread_mutex_unlock(&log->lock);
    struct timespec limit;
    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_sec += STOP_SECONDS;
    if (pthread_timedjoin_np(log->writer, NULL, &limit) != 0) {
        pthread_cancel(log->writer);
        pthread_join(log->writer, NULL);
    }
    pthread_cond_destroy(&log->filled);
    pthread_mutex_destroy(&log->lock);
    free(log);
}

uint64_t logger_dropped(logger *log) {
    return log->dropped;
}

/* Lines are built without printf, which was a tenth of a small request's cost. Room is
 * always left to close the line. */
static void put(log_line *line, char character) {
    if (line->length < LOG_LINE_SIZE - strlen("}\n")) {
        line->text[line->length++] = character;
    }
}

static void put_text(log_line *line, const char *text) {
    while (*text) {
        put(line, *text++);
    }
}

static void put_digits(log_line *line, uint64_t number, unsigned base, size_t least_digits) {
    char digits[sizeof "18446744073709551615"] = "";
    char *end = digits + sizeof digits - 1;
    char *start = end;
    for (; number > 0 || start > end - least_digits; number /= base) {
        *--start = "0123456789abcdef"[number % base];
    }
    put_text(line, start);
}

static void put_name(log_line *line, const char *name) {
    put_text(line, ",\"");
    put_text(line, name);
    put_text(line, "\":");
}

bool log_level_named(const char *name, log_level *level) {
    name = strcasecmp(name, "warning") == 0 ? "warn" : name;
    for (log_level known = LEVEL_DEBUG; known <= LEVEL_ERROR; known++) {
        if (strcasecmp(name, LEVEL_NAMES[known]) == 0) {
            *level = known;
            return true;
        }
    }
    return false;
}

void log_begin(log_line *line, log_level level, const char *event) {
    struct timespec now;
    struct tm calendar;
    clock_gettime(CLOCK_REALTIME, &now);
    line->length =
        strftime(line->text, LOG_LINE_SIZE, "{\"time\":\"%FT%T.", gmtime_r(&now.tv_sec, &calendar));
    put_digits(line, (uint64_t)now.tv_nsec / 1000000, 10, 3);
    put_text(line, "Z\"");
    log_text(line, "level", LEVEL_NAMES[level]);
    log_text(line, "event", event);
}

void log_text(log_line *line, const char *name, const char *text) {
    if (!text) {
        return;
    }
    put_name(line, name);
    put(line, '"');
    for (size_t k = 0; k < LOG_TEXT_LENGTH && text[k]; k++) {
        unsigned char byte = (unsigned char)text[k];
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
            put(line, text[k]);
        } else {
            put_text(line, "\\u");
            put_digits(line, byte, 16, 4);
        }
    }
    put(line, '"');
}

void log_count(log_line *line, const char *name, uint64_t count) {
    put_name(line, name);
    put_digits(line, count, 10, 1);
}

void log_milliseconds(log_line *line, const char *name, double seconds) {
    uint64_t microseconds = (uint64_t)(seconds * 1e6);
    log_count(line, name, microseconds / 1000);
    put(line, '.');
    put_digits(line, microseconds % 1000, 10, 3);
}

void log_write(logger *log, log_line *line) {
    line->text[line->length++] = '}';
    line->text[line->length++] = '\n';
    pthread_mutex_lock(&log->lock);
    if (line->length <= BACKLOG_SIZE - log->size) {
        memcpy(log->backlogs[log->filling] + log->size, line->text, line->length);
        log->size += line->length;
        pthread_cond_signal(&log->filled);
    } else {
        log->dropped++;
    }
    pthread_mutex_unlock(&log->lock);
}
