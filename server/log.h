/* JSON lines, written by a thread of their own so that a stuck reader never holds up a request. */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LOG_LINE_SIZE = 2048, /* holds the longest line with every character escaped */
    LOG_TEXT_LENGTH = 128 /* longer texts are cut */
};

typedef enum {
    LEVEL_DEBUG,
    LEVEL_INFO,
    LEVEL_WARN,
    LEVEL_ERROR
} log_level;

typedef struct logger logger;

typedef struct {
    char text[LOG_LINE_SIZE];
    size_t length;
} log_line;

/* NULL if the system refuses. */
logger *logger_start(int descriptor);

/* Writes what is left, giving up after a moment if nobody reads it. */
void logger_stop(logger *log);

/* Lines that found the backlog full, or whose write failed. */
uint64_t logger_dropped(logger *log);

/* False for a word that names no level. */
bool log_level_named(const char *name, log_level *level);

/* Starts a line with `time`, `level` and `event`. */
void log_begin(log_line *line, log_level level, const char *event);

/* Escapes all but printable ASCII. Adds nothing if `text` is NULL. */
void log_text(log_line *line, const char *name, const char *text);
void log_count(log_line *line, const char *name, uint64_t count);
void log_milliseconds(log_line *line, const char *name, double seconds);

/* Never waits for the reader. */
void log_write(logger *log, log_line *line);

#endif
