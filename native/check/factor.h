/* The factors LDL' of the matrix [H A'; A 0], without some of its rows and columns. */
#ifndef FACTOR_H
#define FACTOR_H

#include "internal.h"

typedef struct {
    int64_t count, size; /* of all places, and of those that are in the matrix now */
    int64_t *order;
    /* For each place in that order, its entries in the earlier places. A source is k for an entry
     * of A, and -1 - k for one of H. */
    int64_t *starts, *sources;
    int32_t *others;
    int32_t *position; /* by place: where it is in the matrix now, or -1 */
    /* By position: */
    int32_t *parent, *mark, *stack;
    int64_t *column_starts, *column_ends;
    double *inverse_pivots, *work;
    /* L by columns, with room for so many entries. */
    int32_t *rows;
    double *values;
    int64_t room;
} factor;

/* These return false if there is no memory. A factor starts as zeros, and is freed either way. */
bool factor_prepare(factor *own, const check_problem *problem, const int64_t *order);
void factor_analyse(factor *own, const bool *is_in, check_factor_size *size);
bool factor_compute(factor *own, const check_problem *problem, const double *diagonal,
                    const double *shifts);
void factor_solve(const factor *own, double *by_place);
void factor_free(factor *own);

#endif
