/* The games are cut into runs, which idle threads may take. A game that meets a limit only because
 * of the others gets another turn in a later round. */
#include "api/batch.h"

#include "api/call.h"
#include "api/formats/batch.h"
#include "api/reply/members.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

enum {
    MOST_GAMES = 1000000,
    /* Runs of tiny games take under a millisecond, and a short batch still has many runs. */
    LONGEST_RUN = 64,
    RUNS_WANTED = 256,
    /* A game may use 1/(4 + 2k) of the time left, after k others have used up their share. The
     * time left then falls as 1/√k, so hard games never take all of it from the easy ones. */
    FIRST_DIVISOR = 4,
    DIVISOR_STEP = 2
};

/* Starting again is only worth it with much more time. */
static const double RETRY_GROWTH = 2;

typedef struct {
    size_t start, size; /* of its reply, in its run's text; the size is 0 until there is one */
    double spent_share; /* seconds, if the reply came from running out of them; otherwise 0 */
    bool is_problem, is_counted;
} entry;

typedef struct {
    const api_call *whole;
    input_batch games;
    api_request request; /* as each game sees it */
    double deadline;
    entry *entries;
    buffer *texts; /* one for each run */
    buffer late;   /* the reply of every game that the deadline left without a turn */
    size_t run_length, run_count;
    atomic_size_t waiting, overruns, cells;
    atomic_uint fallbacks;
    atomic_bool took_turn, lacked_memory;
} batch;

static bool has_too_many_cells(const batch *all) {
    return all->cells > all->request.max_cells;
}

static bool is_cancelled(void *context) {
    const batch *all = context;
    const api_request *request = all->whole->request;
    return has_too_many_cells(all) ||
           (request->limits.cancelled && request->limits.cancelled(request->limits.context)) ||
           (request->recalled && request->recalled(request->parallel.context));
}

static bool reserve(void *context, size_t bytes) {
    const saddle_limits *limits = &((const batch *)context)->whole->request->limits;
    return !limits->reserve || limits->reserve(limits->context, bytes);
}

static void release(void *context, size_t bytes) {
    const saddle_limits *limits = &((const batch *)context)->whole->request->limits;
    if (limits->release) {
        limits->release(limits->context, bytes);
    }
}

/* ---- One game ---- */

static void decode_and_run(batch *all, size_t index, api_call *call) {
    call->reading = call_opening(call);
    if (!problem_unless_ok(&call->error, saddle_limits_check(&call->reading.limits)) ||
        !batch_open_entry(&all->games, index, &call->in, &call->reading, &call->error) ||
        !call_decode(call)) {
        return;
    }
    if (!all->entries[index].is_counted) {
        all->entries[index].is_counted = true;
        all->cells += call->in.game.rows * call->in.game.columns;
    }
    call_run(call);
    if (call->result.fallbacks > 0) {
        all->fallbacks += call->result.fallbacks;
    }
}

static saddle_status answer(batch *all, size_t index, double now, double share) {
    api_call call = {.request = &all->request,
                     .options = all->whole->options,
                     .started = now,
                     .share_ends = now + share};
    decode_and_run(all, index, &call);
    buffer *text = &all->texts[index / all->run_length];
    size_t start = text->size;
    saddle_status status = call_encode(&call, text);
    if (status == SADDLE_OK) {
        entry *game = &all->entries[index];
        game->start = start;
        game->size = text->size - start - strlen("\n");
        game->is_problem = call.error.code != PROBLEM_NONE;
        game->spent_share = saddle_now() >= call.share_ends ? share : 0;
        all->overruns += game->spent_share > 0;
    }
    call_clear(&call);
    return status;
}

/* ---- Rounds ---- */

static bool wants_turn(const entry *game) {
    return game->size == 0 || game->spent_share > 0;
}

static saddle_status offer_turn(batch *all, size_t index) {
    double now = saddle_now();
    double divisor =
        fmin((double)all->waiting--, FIRST_DIVISOR + DIVISOR_STEP * (double)all->overruns);
    double share = (all->deadline - now) / divisor;
    const entry *game = &all->entries[index];
    if (share <= 0 || share < RETRY_GROWTH * game->spent_share) {
        return SADDLE_OK;
    }
    if (!all->took_turn) {
        all->took_turn = true;
    }
    return answer(all, index, now, share);
}

static void take_run(void *argument, size_t run) {
    batch *all = argument;
    saddle_status status = SADDLE_OK;
    size_t end = (run + 1) * all->run_length;
    for (size_t i = run * all->run_length; i < end && i < all->games.count; i++) {
        status = wants_turn(&all->entries[i]) ? offer_turn(all, i) : SADDLE_OK;
        if (status != SADDLE_OK) {
            break;
        }
    }
    if (status == SADDLE_NO_MEMORY) {
        all->lacked_memory = true;
    }
}

static void play_round(batch *all, bool side_by_side) {
    size_t waiting = 0;
    for (size_t i = 0; i < all->games.count; i++) {
        waiting += wants_turn(&all->entries[i]);
    }
    all->waiting = waiting;
    all->overruns = 0;
    all->took_turn = all->lacked_memory = false;
    saddle_parallel parallel = all->whole->request->parallel;
    bool is_shared = side_by_side && waiting > 1;
    all->request.parallel = is_shared ? (saddle_parallel){0} : parallel;
    if (is_shared) {
        parallel.run(parallel.context, all->run_count, take_run, all);
    }
    for (size_t run = 0; !is_shared && run < all->run_count && !all->lacked_memory; run++) {
        take_run(all, run);
    }
}

/* Games that did not fit in memory together may yet fit one at a time. */
static bool play(batch *all, problem *error) {
    bool side_by_side = all->whole->request->parallel.run != NULL;
    do {
        play_round(all, side_by_side);
        if (has_too_many_cells(all)) {
            problem_set(error, PROBLEM_TOO_LARGE,
                        "Together the games have more than %zu cells. Split the batch.",
                        all->request.max_cells);
            error->limit = (double)all->request.max_cells;
            error->flag = "--max-cells";
            return false;
        }
        if (is_cancelled(all) || (all->lacked_memory && !side_by_side)) {
            return problem_unless_ok(error,
                                     all->lacked_memory ? SADDLE_NO_MEMORY : SADDLE_CANCELLED);
        }
        side_by_side &= !all->lacked_memory;
    } while (all->took_turn);
    return true;
}

/* ---- The reply ---- */

/* Written once, or a long batch would end seconds after its deadline. */
static bool encode_late_reply(batch *all, problem *error) {
    api_call call = {
        .request = &all->request, .share_ends = all->deadline, .error.code = PROBLEM_TIME_LIMIT};
    return problem_unless_ok(error, call_encode(&call, &all->late));
}

static void judge(const batch *all, problem *error) {
    size_t problems = 0;
    size_t first = 0;
    for (size_t i = 0; i < all->games.count; i++) {
        first = problems == 0 ? i : first;
        problems += all->entries[i].is_problem || all->entries[i].size == 0;
    }
    if (problems > 0) {
        problem_set(error, PROBLEM_BATCH_INCOMPLETE,
                    "%zu of the %zu games got a problem in place of an answer. All are in "
                    "`results`, and the first is at index %zu.",
                    problems, all->games.count, first);
    }
}

static bool write_results(batch *all, buffer *body, problem *error) {
    judge(all, error);
    body->limits = all->whole->request->limits;
    problem failure;
    writer json = writer_start(body, &failure);
    write_object(&json, NULL);
    if (error->code != PROBLEM_NONE) {
        write_problem(&json, error);
    }
    write_array(&json, "results");
    for (size_t i = 0; i < all->games.count && !json.failed; i++) {
        buffer *text = &all->texts[i / all->run_length];
        const entry *game = &all->entries[i];
        if (game->size > 0) {
            write_encoded(&json, text->bytes + game->start, game->size);
        } else {
            write_encoded(&json, all->late.bytes, all->late.size - strlen("\n"));
        }
        if ((i + 1) % all->run_length == 0) {
            buffer_clear(text);
        }
    }
    write_array_end(&json);
    write_object_end(&json);
    if (!writer_finish(&json)) {
        buffer_clear(body);
        *error = failure;
    }
    return !json.failed;
}

static bool lay_out(batch *all, buffer *memory, problem *error) {
    size_t count = all->games.count;
    if (count > MOST_GAMES) {
        problem_set(error, PROBLEM_TOO_LARGE, "A batch may hold %d games, and this has %zu.",
                    MOST_GAMES, count);
        error->limit = MOST_GAMES;
        return false;
    }
    size_t length = count / RUNS_WANTED + 1;
    all->run_length = length < LONGEST_RUN ? length : LONGEST_RUN;
    size_t runs = (count + all->run_length - 1) / all->run_length;
    size_t bytes = runs * sizeof(buffer) + count * sizeof(entry);
    if (!buffer_extend(memory, bytes)) {
        return problem_unless_ok(error, SADDLE_NO_MEMORY);
    }
    all->texts = memset(memory->bytes, 0, bytes);
    all->entries = (entry *)(all->texts + runs);
    all->run_count = runs;
    return true;
}

bool batch_answer(api_call *whole, api_reply *reply) {
    double started = saddle_now();
    whole->reading = call_reading(whole);
    batch all = {
        .whole = whole, .request = *whole->request, .deadline = whole->reading.limits.deadline};
    all.request.limits = (saddle_limits){
        .cancelled = is_cancelled, .reserve = reserve, .release = release, .context = &all};
    buffer memory = {.limits = whole->request->limits};
    problem *error = &whole->error;

    bool is_open = batch_open(&all.games, &whole->reading, error) && lay_out(&all, &memory, error);
    double opened = saddle_now();
    bool is_played = is_open && play(&all, error) && encode_late_reply(&all, error);
    reply->decode_seconds = opened - started;
    reply->solve_seconds = saddle_now() - opened;
    reply->fallbacks = all.fallbacks;
    bool is_written = is_played && write_results(&all, &reply->body, error);

    for (size_t run = 0; run < all.run_count; run++) {
        buffer_clear(&all.texts[run]);
    }
    buffer_clear(&all.late);
    buffer_clear(&memory);
    batch_close(&all.games);
    return is_written;
}
