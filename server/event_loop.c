#include "server/event_loop.h"

#include "server/http/shedding.h"
#include "server/http/stages.h"
#include "server/http/watchdog.h"
#include "server/network.h"
#include "server/signals.h"

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>

/* How often clients and deadlines are looked at. */
enum {
    TICK_MILLISECONDS = 20
};

/* After SIGTERM even an idle service stays this long, for a balancer to see /readyz fail. */
static const double NOTICE_SECONDS = 1;

/* Time to deliver the last replies once --drain is over. It counts from when the last of them is
 * settled, since on a throttled machine a job can be slow to stop. */
static const double FAREWELL_SECONDS = 1;

/* The stages of stopping, as times. */
typedef struct {
    double leave_when_idle, stop_jobs, close_connections;
} drain_plan;

static void log_event(service *app, const char *event) {
    if (app->config.log_level > LEVEL_INFO) {
        return;
    }
    log_line line;
    log_begin(&line, LEVEL_INFO, event);
    log_count(&line, "open_requests", app->exchange_count);
    log_write(app->log, &line);
}

/* A bad file leaves the old keys in force. A pipe is not opened again, since that could block. */
static void reload_keys(service *app) {
    const char *path = app->config.api_key_file;
    if (!path) {
        return;
    }
    char fault[KEYS_FAULT_SIZE] = "it is not a regular file";
    struct stat file;
    bool is_special = stat(path, &file) == 0 && !S_ISREG(file.st_mode);
    if (!is_special && keys_load(&app->keys, path, fault)) {
        log_event(app, "keys_reloaded");
        return;
    }
    log_line line;
    log_begin(&line, LEVEL_ERROR, "keys_not_reloaded");
    log_text(&line, "detail", fault);
    log_write(app->log, &line);
}

/* SIGINT comes from a terminal, where no balancer needs notice. A second signal ends the drain. */
static void begin_drain(service *app, drain_plan *plan, int number) {
    double now = saddle_now();
    plan->stop_jobs = app->draining ? fmin(now, plan->stop_jobs) : now + app->config.drain;
    plan->leave_when_idle = fmin(plan->stop_jobs, number == SIGTERM ? now + NOTICE_SECONDS : now);
    plan->close_connections = plan->stop_jobs + FAREWELL_SECONDS;
    if (!app->draining) {
        app->draining = true;
        log_event(app, "draining");
    }
}

static void tick(service *app, drain_plan *plan, double now) {
    pool_expire(app->jobs, now);
    watchdog_check(app, now);
    shed_for_memory(app, now);
    if (now >= plan->stop_jobs && watchdog_stop_requests(app)) {
        plan->close_connections = now + FAREWELL_SECONDS;
    } else if (now >= plan->close_connections) {
        watchdog_close_all(app);
    }
}

static void deliver_finished_jobs(service *app) {
    job_list finished;
    pool_collect(app->jobs, &finished);
    for (job *work = TAILQ_FIRST(&finished); work; work = TAILQ_NEXT(work, link)) {
        stages_resume(work->owner);
    }
}

static int wait_milliseconds(service *app) {
    MHD_UNSIGNED_LONG_LONG library_wait = 0;
    if (MHD_get_timeout(app->http, &library_wait) == MHD_YES && library_wait < TICK_MILLISECONDS) {
        return (int)library_wait;
    }
    /* The library listens again only on the run after it had room, so the wait is never endless. */
    return app->connection_count > 0 || app->draining ? TICK_MILLISECONDS : 10 * TICK_MILLISECONDS;
}

static void loop_until_drained(service *app, int signals) {
    enum {
        SOCKETS,
        JOBS,
        SIGNALS,
        SOURCE_COUNT
    };
    struct pollfd sources[SOURCE_COUNT] = {
        [SOCKETS] = {MHD_get_daemon_info(app->http, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd, POLLIN, 0},
        [JOBS] = {pool_descriptor(app->jobs), POLLIN, 0},
        [SIGNALS] = {signals, POLLIN, 0},
    };
    drain_plan plan = {INFINITY, INFINITY, INFINITY};
    double next_tick = 0;
    do {
        poll(sources, SOURCE_COUNT, wait_milliseconds(app));
        int number = sources[SIGNALS].revents ? signals_next(signals) : 0;
        if (number == SIGHUP) {
            reload_keys(app);
        } else if (number != 0) {
            begin_drain(app, &plan, number);
        }
        if (sources[JOBS].revents) {
            deliver_finished_jobs(app);
        }
        MHD_run(app->http);
        double now = saddle_now();
        if (now >= next_tick) {
            tick(app, &plan, now);
            next_tick = now + 1e-3 * TICK_MILLISECONDS;
        }
    } while (app->exchange_count > 0 || saddle_now() < plan.leave_when_idle);
}

static struct MHD_Daemon *start_http(service *app, int listener) {
    const settings *config = &app->config;
    /* The library's own timeout is left to catch a client that stops reading its reply. */
    unsigned stall_seconds = (unsigned)ceil(config->idle_timeout + LINGER_SECONDS);
    return MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, stages_step,
                            NULL, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT,
                            (unsigned)config->max_connections + SURPLUS_CONNECTIONS,
                            MHD_OPTION_CONNECTION_TIMEOUT, stall_seconds,
                            MHD_OPTION_NOTIFY_CONNECTION, connection_notice, app,
                            MHD_OPTION_NOTIFY_COMPLETED, stages_end, NULL, MHD_OPTION_END);
}

/* Written at every level, since with --port 0 it is the only way to learn the port. */
static void log_start(service *app, const char *url) {
    log_line line;
    log_begin(&line, LEVEL_INFO, "listening");
    log_text(&line, "url", url);
    log_text(&line, "version", SADDLE_VERSION);
    log_count(&line, "workers", app->config.workers);
    log_count(&line, "memory", app->config.memory);
    log_write(app->log, &line);
}

bool event_loop_run(service *app, int signals) {
    char url[URL_SIZE];
    int listener = network_listen(&app->config, url);
    if (listener < 0) {
        return false;
    }
    app->http = start_http(app, listener);
    if (!app->http) {
        fputs("saddle: libmicrohttpd did not start.\n", stderr);
        return false;
    }
    log_start(app, url);
    loop_until_drained(app, signals);
    MHD_stop_daemon(app->http);
    log_event(app, "stopped");
    return true;
}
