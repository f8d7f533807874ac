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

typedef struct {
    double entries, operations;
} check_factor_size;

/* Estimates the factor that an interior-point method needs. It stops once the operations pass
 * `most`. If it does not, `order` gets the places in the order of their elimination, unless it is
 * NULL. Returns 0, or 1 if there is no memory. */
__attribute__((visibility("default"))) int
check_fill(const check_problem *problem, double most, check_factor_size *size, int64_t *order);

/* The statuses of a basis go by place. These are HiGHS's numbers. */
enum { AT_LOWER, BASIC, AT_UPPER, AT_ZERO };

/* The statuses at a vertex, from its m basic variables: j for column j, and -1 - i for row i. */
__attribute__((visibility("default"))) void
check_basis_at(const check_problem *problem, const double *x, const double *y, const double *z,
               const int32_t *basic, int8_t *statuses);

/* The active-set method of active_set.c, for one pattern of A and H. The point is in x and in
 * `multipliers`, which go by place. */
typedef struct active_set active_set;

/* `order` is that of check_fill. Returns NULL if there is no memory. */
__attribute__((visibility("default"))) active_set *
check_active_set_new(const check_problem *problem, const int64_t *order);
__attribute__((visibility("default"))) void check_active_set_free(active_set *method);

/* Takes new numbers. The first guess is read off the point if `is_new_point`, or else is the last. */
__attribute__((visibility("default"))) void
check_active_set_begin(active_set *method, const check_problem *problem, int has_new_entries,
                       int is_new_point, const double *x, const double *multipliers);

/* The size of the factor for the present guess. Returns whether that has yet to be computed. */
__attribute__((visibility("default"))) int
check_active_set_analyse(active_set *method, check_factor_size *size);

/* `changes` is by how many places the next guess differs. With none, the point is an optimum if
 * `is_solved`. `solves` counts those with the factor. */
typedef struct {
    int64_t changes;
    int is_solved, solves;
} check_round;

/* Moves the point to the optimum for the guess that was analysed, and makes the next guess.
 * Returns 0, or 1 if there is no memory. */
__attribute__((visibility("default"))) int
check_active_set_round(active_set *method, const check_problem *problem, double *x,
                       double *multipliers, check_round *outcome);

#endif
