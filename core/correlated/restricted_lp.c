/* The columns are the set's cells and then the fallback; the rows are Σx = 1 and then the set's
 * deviations. */
#include "core/correlated/restricted_lp.h"

#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

static size_t row_line(const working_set *set, size_t row) {
    return set->cell_count + 2 + row;
}

static saddle_status allocate(task *job, const working_set *set, sparse_lp *sparse) {
    size_t lines = row_line(set, set->row_count);
    *sparse = (sparse_lp){.columns = set->cell_count + 1, .lines = lines};
    sparse->start = arena_indices(&job->scratch, lines + 2);
    sparse->limit = arena_doubles(&job->scratch, 2 * lines);
    sparse->basic = arena_alloc(&job->scratch, lines, sizeof(bool));
    TRY(task_allocated(job));
    sparse->scale = sparse->limit + lines;
    return SADDLE_OK;
}

/* Until there is room for the entries, counts those of each line, two places on in `start`. Then
 * the next place serves as the line's cursor, and ends as the start of the next line. */
static inline void put(sparse_lp *sparse, size_t column, size_t row, double entry) {
    size_t ends[2] = {column, row};
    for (size_t k = 0; k < 2; k++) {
        size_t place = sparse->start[ends[k] + (sparse->entries ? 1 : 2)]++;
        if (sparse->entries) {
            sparse->crossed[place] = (uint32_t)ends[1 - k];
            sparse->entries[place] = entry;
        }
    }
}

/* Chains of the set's cells by one player's advice, or one chain of all if that does not matter.
 * Each link is a position plus 1, and 0 ends a chain. */
typedef struct {
    size_t *first, *next;
} chains;

static saddle_status chain_cells(task *job, const incentive_lp *lp, const working_set *set,
                                 size_t player, chains *c) {
    c->next = arena_indices(&job->scratch,
                            set->cell_count + (lp->coarse ? 1 : lp->players[player].actions));
    TRY(task_allocated(job));
    c->first = c->next + set->cell_count;
    for (size_t k = set->cell_count; k-- > 0;) {
        size_t *first = c->first + (lp->coarse ? 0 : cell_action(set->cells[k], player));
        c->next[k] = *first;
        *first = k + 1;
    }
    return SADDLE_OK;
}

/* Zeros are kept, since a dense line is quicker without gaps. */
static saddle_status put_entries(task *job, const incentive_lp *lp, const working_set *set,
                                 const chains by_advice[2], sparse_lp *sparse) {
    const size_t work_per_entry = 4;
    double *deviants = sparse->limit; /* not yet in use */
    for (size_t column = 0; column < sparse->columns; column++) {
        put(sparse, column, sparse->columns, 1);
    }
    for (size_t r = 0; r < set->row_count; r++) {
        const deviation row = set->rows[r];
        const payoff_view who = lp->players[row.player];
        chains c = by_advice[row.player];
        size_t first = c.first[lp->coarse ? 0 : row.advice];
        /* A loop of its own lets the cache misses overlap. */
        for (size_t link = first; link && sparse->entries; link = c.next[link - 1]) {
            deviants[link - 1] =
                scaled_payoff(&who, row.action, cell_action(set->cells[link - 1], 1 - row.player));
        }
        for (size_t link = first; link; link = c.next[link - 1]) {
            double gain =
                sparse->entries
                    ? least_gain(set->relaxed ? who.doubt : RESOLUTION_EXACT, deviants[link - 1],
                                 cell_payoff(lp->players, row.player, set->cells[link - 1]))
                    : 0;
            put(sparse, link - 1, row_line(set, r), gain);
            job->work += work_per_entry;
        }
        TRY(task_spend(job, 1));
    }
    return SADDLE_OK;
}

static saddle_status fill_matrix(task *job, const incentive_lp *lp, const working_set *set,
                                 sparse_lp *sparse) {
    chains by_advice[2];
    TRY(chain_cells(job, lp, set, 0, &by_advice[0]));
    TRY(chain_cells(job, lp, set, 1, &by_advice[1]));
    TRY(put_entries(job, lp, set, by_advice, sparse));
    for (size_t line = 0; line <= sparse->lines; line++) {
        sparse->start[line + 1] += sparse->start[line];
    }
    size_t count = sparse->start[sparse->lines + 1];
    sparse->crossed = arena_alloc(&job->scratch, count, sizeof(uint32_t));
    sparse->entries = arena_doubles(&job->scratch, count);
    TRY(task_allocated(job));
    return put_entries(job, lp, set, by_advice, sparse);
}

static int exponent_field(double x) {
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return (int)(bits >> 52 & 0x7FF) - 1023;
}

/* A row is scaled by its geometric mean, which a penalty hardly moves, and a column then by its
 * largest entry. */
static void find_scale(sparse_lp *sparse, size_t line) {
    size_t first = sparse->start[line];
    size_t end = sparse->start[line + 1];
    long exponents = 0;
    size_t nonzeros = 0;
    double most = 0;
    for (size_t k = first; k < end; k++) {
        exponents += sparse->entries[k] != 0 ? exponent_field(sparse->entries[k]) : 0;
        nonzeros += sparse->entries[k] != 0;
        most = larger(most, fabs(sparse->entries[k]) * sparse->scale[sparse->crossed[k]]);
    }
    double mean = ldexp(1, (int)(exponents / (long)size_max(nonzeros, 1)));
    sparse->scale[line] = unit_scale(line < sparse->columns ? most : mean);
}

static void scale_lines(sparse_lp *sparse) {
    for (size_t line = sparse->lines; line-- > 0;) {
        find_scale(sparse, line);
    }
    for (size_t line = 0; line < sparse->lines; line++) {
        for (size_t k = sparse->start[line]; k < sparse->start[line + 1]; k++) {
            sparse->entries[k] *= sparse->scale[line] * sparse->scale[sparse->crossed[k]];
        }
        sparse->limit[line] *= sparse->scale[line];
    }
}

static void pad_objective(const working_set *set, sparse_lp *sparse) {
    for (size_t k = 0; k < set->cell_count; k++) {
        double size = fabs(sparse->limit[k]);
        /* The first entry is that of Σx = 1. */
        for (size_t e = sparse->start[k] + 1; e < sparse->start[k + 1]; e++) {
            size +=
                fabs(sparse->entries[e]) * set->rows[sparse->crossed[e] - row_line(set, 0)].price;
        }
        sparse->limit[k] += 4 * TIE_SHARE * size;
    }
}

saddle_status restricted_lp_build(task *job, const incentive_lp *lp, double floor,
                                  const working_set *set, sparse_lp *sparse) {
    TRY(allocate(job, set, sparse));
    TRY(fill_matrix(job, lp, set, sparse));
    for (size_t k = 0; k < set->cell_count; k++) {
        sparse->limit[k] = cell_objective(lp, set->cells[k]);
        sparse->basic[k] = set->basic_cells[k];
    }
    sparse->limit[set->cell_count] = floor;
    sparse->basic[set->cell_count] = set->basic_fallback;
    sparse->limit[sparse->columns] = 1;
    sparse->basic[sparse->columns] = true;
    for (size_t r = 0; r < set->row_count; r++) {
        sparse->basic[row_line(set, r)] = set->basic_rows[r];
    }
    if (set->padded) {
        pad_objective(set, sparse);
    }
    scale_lines(sparse);
    return task_spend(job, 4 * sparse->start[sparse->lines]);
}

void restricted_lp_load(const working_set *set, const sparse_lp *sparse, double *unknowns) {
    for (size_t k = 0; k < set->cell_count; k++) {
        unknowns[k] = set->cells[k].probability / sparse->scale[k];
    }
    unknowns[set->cell_count] = 0;
    unknowns[sparse->columns] = set->level;
    for (size_t r = 0; r < set->row_count; r++) {
        unknowns[row_line(set, r)] = set->rows[r].price / sparse->scale[row_line(set, r)];
    }
}

void restricted_lp_store(const sparse_lp *sparse, const double *values, working_set *set) {
    for (size_t k = 0; k < set->cell_count; k++) {
        set->basic_cells[k] = sparse->basic[k];
        set->cells[k].probability = sparse->basic[k] ? larger(values[k], 0) * sparse->scale[k] : 0;
    }
    set->basic_fallback = sparse->basic[set->cell_count];
    for (size_t r = 0; r < set->row_count; r++) {
        size_t line = row_line(set, r);
        set->basic_rows[r] = sparse->basic[line];
        set->rows[r].price =
            sparse->basic[line] ? larger(values[line], 0) * sparse->scale[line] : 0;
    }
    set->level = values[sparse->columns];
}
