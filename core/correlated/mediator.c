#include "core/correlated/mediator.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <stdlib.h>

static int compare_cells(const void *left, const void *right) {
    const saddle_cell *x = left;
    const saddle_cell *y = right;
    int order = (x->row > y->row) - (x->row < y->row);
    return order ? order : (x->column > y->column) - (x->column < y->column);
}

saddle_status mediator_offer(task *job, mediator *m, const saddle_cell *cells, size_t count) {
    objective_value reached = incentive_lp_value(&m->lp, cells, count);
    if (m->best.count > 0 && !(reached.value > m->search.floor.value)) {
        return SADDLE_OK;
    }
    arena_block *mark = job->output.top;
    saddle_correlation answer = {.cells = arena_alloc(&job->output, count, sizeof(saddle_cell))};
    TRY(task_allocated(job));
    bool sorted = true;
    for (size_t k = 0; k < count; k++) {
        sorted &= k == 0 || compare_cells(cells + k - 1, cells + k) < 0;
        if (cells[k].probability > 0) {
            answer.cells[answer.count++] = cells[k];
        }
    }
    if (!sorted) {
        qsort(answer.cells, answer.count, sizeof(saddle_cell), compare_cells);
    }
    TRY(incentives_measure(job, &m->lp, &answer));
    if (answer.is_equilibrium) {
        m->best = answer;
        m->search.floor = incentive_lp_value(&m->lp, answer.cells, answer.count);
    } else {
        arena_rewind(&job->output, mark);
    }
    return SADDLE_OK;
}

saddle_status mediator_offer_product(task *job, mediator *m, const double *p, const double *q) {
    arena_block *mark = job->scratch.top;
    size_t *rows = arena_indices(&job->scratch, m->game->rows + m->game->columns);
    TRY(task_allocated(job));
    size_t *columns = rows + m->game->rows;
    size_t height = vector_support(p, m->game->rows, rows);
    size_t width = vector_support(q, m->game->columns, columns);
    saddle_cell *cells = arena_alloc(&job->scratch, height * width, sizeof(saddle_cell));
    TRY(task_allocated(job));
    for (size_t i = 0; i < height; i++) {
        for (size_t j = 0; j < width; j++) {
            cells[i * width + j] = (saddle_cell){rows[i], columns[j], p[rows[i]] * q[columns[j]]};
        }
    }
    TRY(mediator_offer(job, m, cells, height * width));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

bool mediator_is_done(const mediator *m) {
    return m->best.count > 0 && ceiling_is_met(&m->proof, m->search.floor);
}

static saddle_status offer_best_pure_equilibrium(task *job, mediator *m) {
    const incentive_lp *lp = &m->lp;
    size_t columns = m->game->columns;
    double *most[2] = {arena_doubles(&job->scratch, columns),
                       arena_doubles(&job->scratch, m->game->rows)};
    TRY(task_allocated(job));
    for (saddle_cell cell = {0}; cell.row < m->game->rows; cell.row++) {
        for (cell.column = 0; cell.column < columns; cell.column++) {
            for (size_t player = 0; player < 2; player++) {
                double *top = most[player] + cell_action(cell, 1 - player);
                double payoff = cell_payoff(lp->players, player, cell);
                *top = cell_action(cell, player) == 0 ? payoff : larger(*top, payoff);
            }
        }
        TRY(task_spend(job, 4 * columns));
    }
    saddle_cell best = {0};
    for (saddle_cell cell = {.probability = 1}; cell.row < m->game->rows; cell.row++) {
        for (cell.column = 0; cell.column < columns; cell.column++) {
            if (cell_payoff(lp->players, 0, cell) == most[0][cell.column] &&
                cell_payoff(lp->players, 1, cell) == most[1][cell.row] &&
                (best.probability == 0 || cell_objective(lp, cell) > cell_objective(lp, best))) {
                best = cell;
            }
        }
        TRY(task_spend(job, columns));
    }
    return best.probability > 0 ? mediator_offer(job, m, &best, 1) : SADDLE_OK;
}

saddle_status mediator_begin(task *job, const resolved_game *game, bool coarse,
                             const double weights[2], mediator *m) {
    *m = (mediator){.game = game->given};
    TRY(incentive_lp_of_mediator(job, game, coarse, weights, &m->lp));
    TRY(ceiling_new(job, &m->lp, &m->proof));
    TRY(generation_new(job, &m->lp, &m->proof, &m->search));
    generation_restart(&m->search);
    TRY(ceiling_offer_prices(job, &m->proof, NULL, 0));
    return offer_best_pure_equilibrium(job, m);
}
