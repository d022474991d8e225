/* A fork-join team: threads that share the parallel loops of running jobs. It needs no pool. */
#ifndef SERVER_JOBS_TEAM_H
#define SERVER_JOBS_TEAM_H

#include "core/saddle.h"

typedef struct team team;

/* Starts `threads` threads, which may be 0, and lends them all. NULL if the system refuses. */
team *team_start(size_t threads);

/* No loop may be running. */
void team_stop(team *own);

/* For saddle_settings and api_request. Several threads may run loops at once, and each works on its
 * own loop, so none depends on being helped. A loop inside a shared loop runs serially. */
saddle_parallel team_parallel(team *own);

/* From now on at most `threads` of the team take part. Any others stop after their piece. */
void team_lend(team *own, size_t threads);

/* For a long piece, with the context of team_parallel: true if it should drop its work, because its
 * thread has been wanted back for some milliseconds. Never true on a loop's own thread. */
bool team_is_recalled(void *context);

/* The calling thread's number in its team, from 1. It is 0 for any other thread. */
size_t team_thread_number(void);

#endif
