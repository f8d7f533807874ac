/* Measure a point on a problem. docs/check.md defines each residual.
 *
 * The build parses this file for cffi: see native/declare.py. */
#ifndef CHECK_H
#define CHECK_H

#include <stdint.h>

/* By rows, with indices of 64 bits if `wide` and else of 32. They are trusted. */
typedef struct {
    const void *starts, *columns;
    const double *values;
    int wide;
} check_matrix;

typedef struct {
    int64_t n, m;
    check_matrix A, H;
    const double *g, *x_l, *x_u, *c_l, *c_u;
    double f;
    int maximize;
} check_problem;

enum { PRIMAL, DUAL, COMPLEMENTARITY, ROW, COLUMN, SCALED_ROW, SCALED, DRIFT, RESIDUALS };

/* A place is where a residual is largest: j for column j, and n + i for row i. `rounding`
 * is as much of the gap, the drift and the rows' errors as rounding excuses. `misplaced` counts
 * what a basis has at a bound and the point has not. */
typedef struct {
    double objective, rounding, residuals[RESIDUALS];
    int64_t places[RESIDUALS], misplaced;
} check_result;

/* Fills c, and z too if `imply_z`. Without duals, y and z are NULL, and so are the
 * statuses, by place, without a basis. Up to `resolution`, the two
 * scaled residuals may be upper bounds. Returns 0, or 1 if there is no memory. */
__attribute__((visibility("default"))) int
check_measure(const check_problem *problem, const double *x, const double *y, double *z,
              int imply_z, double resolution, const int8_t *statuses, double *c,
              check_result *result);

/* A lower bound on the distance from x to any point that satisfies every row and bound. It is
 * infinite if it shows that there is none. Returns 0, or 1 if there is no memory. */
__attribute__((visibility("default"))) int
check_distance(const check_problem *problem, const double *x, double *distance);

/* Estimates the entries of the factor that an interior-point method needs for an LP, and the
 * operations to find it. It stops once those pass `most`. Returns 0, or 1 if there is no memory. */
__attribute__((visibility("default"))) int
check_fill(const check_problem *problem, double most, double *entries, double *operations);

#endif
