/* The memory budget, and each request's account with it.
 *
 * Small requests have a share of their own, which large ones cannot touch. Among large ones the
 * job that has run longest has first claim: it waits for memory while the others are refused it,
 * so one request always gets through. */
#ifndef SERVER_JOBS_BUDGET_H
#define SERVER_JOBS_BUDGET_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

typedef struct {
    size_t size;
    atomic_size_t used;
} share;

typedef struct {
    share small, large;
    atomic_size_t claim; /* bytes of the large share that the eldest job is waiting for */
    pthread_mutex_t lock;
    TAILQ_HEAD(, account) running; /* eldest first */
} budget;

/* Any thread may release at any time; all else is for one thread at a time. Start from zero with
 * `owner` and `is_small` set. */
typedef struct account {
    budget *owner;
    bool is_small, is_claiming;
    atomic_size_t held;
    size_t refused; /* what it would have held, if its last refusal was CHARGE_NEVER; else 0 */
    TAILQ_ENTRY(account) link;
} account;

typedef enum {
    CHARGE_ACCEPTED,
    CHARGE_NOT_NOW,
    CHARGE_NEVER /* this account alone would pass the large share */
} charge_verdict;

void budget_init(budget *memory, size_t bytes);

/* The least budget in which one request may hold `bytes`. */
size_t budget_needed_for(size_t bytes);

size_t budget_used(const budget *memory);

/* How much others must give back before the eldest job can go on. */
size_t budget_shortfall(const budget *memory);

charge_verdict account_charge(account *own, size_t bytes);
void account_release(account *own, size_t bytes);

/* Moves a small account to the large share, with what it holds. True for a large account. */
bool account_enlarge(account *own);

/* Bracket the run of a large job. */
void account_start_running(account *own);
void account_stop_running(account *own);

/* If this is the eldest running job, keeps `bytes` from all others until it is next granted a
 * charge or stops running. */
bool account_claim(account *own, size_t bytes);

#endif
