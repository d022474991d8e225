/* The threads that run jobs: a quick lane for small ones, and workers behind a bounded queue.
 * For each worker's place that is idle, a thread of the team shares the running jobs' loops. */
#ifndef SERVER_JOBS_POOL_H
#define SERVER_JOBS_POOL_H

#include "server/jobs/job.h"
#include "server/jobs/pool_size.h"

typedef struct pool pool;

typedef TAILQ_HEAD(job_list, job) job_list;

typedef struct {
    size_t busy, queued;
} pool_load;

/* NULL if the system refuses. */
pool *pool_start(pool_size size, size_t queue_limit);

/* Every job must have been collected. */
void pool_stop(pool *jobs);

/* Whether a large job would be accepted now. */
bool pool_has_room(pool *jobs);

pool_load pool_measure(pool *jobs);

/* Each job comes back through pool_collect, answered or stopped. */
void pool_submit(pool *jobs, job *work);

/* Stops a job, which comes back at once if it was waiting. */
void pool_cancel(pool *jobs, job *work, stop_reason reason);

/* Stops the jobs whose deadline has passed in the queue. */
void pool_expire(pool *jobs, double now);

/* Stops queued jobs for want of memory, newest first, until they have held `bytes`. Stops none if
 * all together hold less. */
void pool_shed(pool *jobs, size_t bytes);

/* Readable while there are jobs to collect. */
int pool_descriptor(const pool *jobs);

/* Fills `finished`, which need not be initialised. */
void pool_collect(pool *jobs, job_list *finished);

#endif
