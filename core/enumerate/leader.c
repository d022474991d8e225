#include "core/enumerate/leader.h"

enum {
    BATCH_SIZE = 128,
    LANES = 8,
    /* A batch is closed after about a millisecond of walking. */
    BATCH_WORK = 1 << 20,
    /* A piece cannot be cancelled, so a game in which one face may cost more gets no threads. */
    MOST_FACE_WORK = 1 << 25,
    /* Of a step on one cell in GMP, beside the square of its limbs. */
    CELL_WORK = 40
};

saddle_status polytope_init(task *job, const integer_game *reduced, const saddle_index_list kept[2],
                            size_t player, bool long_walk, polytope *own) {
    *own = (polytope){.kept = kept, .player = player};
    own->within.rows.indices = arena_indices(&job->scratch, kept[1 - player].count);
    own->within.columns.indices = arena_indices(&job->scratch, kept[player].count);
    return reverse_search_init(job, &reduced->payoffs[1 - player], long_walk, &own->walk);
}

saddle_status polytope_start_answering(task *job, polytope *own, const bool *positive) {
    labelled_face *f = &own->within;
    saddle_index_list theirs = own->kept[1 - own->player];
    saddle_index_list mine = own->kept[own->player];
    const bool *slack = positive + own->walk.payoffs->rows;
    f->rows.count = f->columns.count = 0;
    for (int played = 1; played >= 0; played--) {
        f->level = f->rows.count;
        for (size_t k = 0; k < theirs.count; k++) {
            if (positive[theirs.indices[k]] == played) {
                list_append(&f->rows, theirs.indices[k]);
            }
        }
    }
    for (size_t k = 0; k < mine.count; k++) {
        if (!slack[mine.indices[k]]) {
            list_append(&f->columns, mine.indices[k]);
        }
    }
    own->walk.finished = f->level == 0; /* the origin is no strategy */
    return own->walk.finished ? SADDLE_OK : reverse_search_start(job, &own->walk, f);
}

typedef struct {
    size_t count;
    leader_vertex vertices[BATCH_SIZE];
} batch;

struct leader_walk {
    polytope *leader;
    bool lent; /* if not, only the first vertex of the first batch is used */
    batch batches[2];
    batch *current, *coming;
    size_t next; /* in the current batch */
    polytope lanes[LANES];
    /* A piece has a task of its own, with the deadline and no callbacks, and leaves these. */
    saddle_settings piece_settings;
    uint64_t work[1 + LANES];
    saddle_status status[1 + LANES];
};

static bool has_short_steps(const integer_game *reduced) {
    const integer_matrix *m = reduced->payoffs;
    size_t limbs = size_max(integer_minor_bits(m), integer_minor_bits(m + 1)) / GMP_NUMB_BITS;
    size_t pivot_work = m->rows * m->columns * (CELL_WORK + limbs * limbs);
    return pivot_work <= MOST_FACE_WORK / size_min(m->rows, m->columns);
}

static void allocate_vertex(task *job, const integer_matrix *payoffs, leader_vertex *vertex) {
    vertex->positive = arena_alloc(&job->scratch, payoffs->rows + payoffs->columns, sizeof(bool));
    vertex->weights = (mixture){payoffs->columns, integers_new(&job->scratch, payoffs->columns,
                                                               integer_minor_bits(payoffs))};
}

saddle_status leader_walk_new(task *job, const integer_game *reduced, polytope *leader,
                              leader_walk **walk) {
    leader_walk *w = *walk = arena_alloc(&job->scratch, 1, sizeof(leader_walk));
    TRY(task_allocated(job));
    w->leader = leader;
    w->lent = job->settings.parallel.run && has_short_steps(reduced);
    w->current = w->batches;
    w->coming = w->batches + 1;
    for (size_t k = 0; k < (w->lent ? 2 * BATCH_SIZE : 1); k++) {
        allocate_vertex(job, leader->walk.payoffs, &w->batches[k % 2].vertices[k / 2]);
    }
    for (size_t lane = 0; w->lent && lane < LANES; lane++) {
        TRY(polytope_init(job, reduced, leader->kept, 1 - leader->player, false, w->lanes + lane));
    }
    return task_allocated(job);
}

static void read_vertex(const reverse_search *walk, leader_vertex *vertex) {
    reverse_search_signs(walk, vertex->positive);
    reverse_search_weights(walk, vertex->weights);
}

static saddle_status fill(task *job, reverse_search *walk, batch *out) {
    out->count = 0;
    while (!walk->finished && out->count < BATCH_SIZE && job->work < BATCH_WORK) {
        bool found = false;
        TRY(reverse_search_step(job, walk, &found));
        if (found) {
            read_vertex(walk, &out->vertices[out->count++]);
        }
    }
    return SADDLE_OK;
}

static saddle_status rule_out(task *job, polytope *follower, batch *given, size_t lane) {
    for (size_t k = lane; k < given->count; k += LANES) {
        TRY(polytope_start_answering(job, follower, given->vertices[k].positive));
        given->vertices[k].ruled_out = follower->walk.finished;
    }
    return SADDLE_OK;
}

static void run_piece(void *argument, size_t index) {
    leader_walk *w = argument;
    task job;
    task_begin(&job, &w->piece_settings);
    w->status[index] = index == 0 ? fill(&job, &w->leader->walk, w->coming)
                                  : rule_out(&job, w->lanes + index - 1, w->current, index - 1);
    w->work[index] = job.work;
}

static saddle_status advance_batches(task *job, leader_walk *w) {
    batch *spent = w->current;
    w->current = w->coming;
    w->coming = spent;
    w->next = 0;
    w->piece_settings.limits.deadline = job->settings.limits.deadline;
    task_parallel(job, 1 + LANES, run_piece, w);
    for (size_t index = 0; index <= LANES; index++) {
        TRY(w->status[index]);
        TRY(task_spend(job, w->work[index]));
    }
    return SADDLE_OK;
}

saddle_status leader_walk_next(task *job, leader_walk *w, const leader_vertex **vertex) {
    reverse_search *walk = &w->leader->walk;
    *vertex = NULL;
    if (!w->lent) {
        TRY(reverse_search_next(job, walk));
        if (!walk->finished) {
            read_vertex(walk, w->current->vertices);
            *vertex = w->current->vertices;
        }
        return SADDLE_OK;
    }
    while (!*vertex && (w->next < w->current->count || w->coming->count > 0 || !walk->finished)) {
        if (w->next == w->current->count) {
            TRY(advance_batches(job, w));
        } else if (!w->current->vertices[w->next++].ruled_out) {
            *vertex = &w->current->vertices[w->next - 1];
        }
    }
    return SADDLE_OK;
}
