/* Linear programs as general solvers take them, in each way that a user might write them. */
#ifndef TESTS_BENCH_PEERS_PROGRAM_H
#define TESTS_BENCH_PEERS_PROGRAM_H

#include "core/saddle.h"

/* solvers.py reads these three as they lie in memory. Missing bounds are infinite. */
typedef struct {
    double lower, upper, cost;
} program_column;

typedef struct {
    double lower, upper;
} program_row;

typedef struct {
    int row, column;
    double value;
} program_entry;

/* To be minimised. */
typedef struct {
    size_t column_count, row_count, entry_count;
    program_column *columns;
    program_row *rows;
    program_entry *entries;
    /* The number asked for is offset + factor · optimum, or offset + factor / optimum. */
    double offset, factor;
    bool reciprocal;
} program;

enum {
    MOST_FORMULATIONS = 6
};

/* Programs that all ask for the same number. */
typedef struct {
    size_t count;
    program programs[MOST_FORMULATIONS];
} formulations;

/* Asking for the value of the zero-sum game with player 1's matrix game->a. */
formulations formulate_value(const saddle_game *game);

/* Asking for the optimum of LP1, the distance to the nearest zero-sum game. */
formulations formulate_distance(const saddle_game *game);

double program_answer(const program *lp, double optimum);

void formulations_free(formulations *all);

#endif
