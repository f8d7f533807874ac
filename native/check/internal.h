/* What the library's files share. */
#ifndef INTERNAL_H
#define INTERNAL_H

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "check.h"

#define FAIR_SHARE 1e-3 /* a term with this share of its equation is of the equation's own size */
#define TINY 1e-300 /* added to a divisor, so that 0 / 0 is 0 */
#define EPSILON 0x1p-53
#define ROUNDINGS 8.0 /* how many a solver and restore may add up, in each term of a sum */

/* The optimality conditions as sums of terms, all in absolute values.
 *
 * The equations are the bounds on x, the rows and, with duals, Hx + g = A'y + z. The unknowns are
 * x and, with duals, y. */
typedef struct {
    const check_problem *problem;
    bool duals;
    int64_t count, primal_count, unknown_count;
    const double *x, *c, *y, *z;
    double *errors;
    double *data;  /* the nearest bound, or the cost */
    double *terms; /* the sum of the others */
    double *unknowns;
    double *in_objective;   /* each unknown's term in it */
    double objective_scale; /* which turns that into a share */
    double objective_terms, largest_x;
    /* By bound or row: */
    double *forced_terms; /* as much of the terms as may excuse a violation */
    double *allowances;   /* the violation that counts as 1 */
} equations;

/* The sizes of the equations' coefficients, by equation and by unknown. */
typedef struct {
    int64_t other; /* the unknown, or the equation */
    double size;
} link;
typedef struct {
    int64_t *starts;
    link *links;
} adjacency;
typedef struct {
    adjacency by_equation, by_unknown;
} graph;
#define EACH_LINK(at, lists, node) \
    for (const link *at = (lists).links + (lists).starts[node], \
                    *end = (lists).links + (lists).starts[(node) + 1]; at < end; at++)

void measure_violations(const equations *system, double *harms, check_result *result);
double anchor(const equations *system, int64_t e);

/* These return false if there is no memory. A graph is to be freed either way. */
bool weigh_errors(const equations *system, double resolution, check_result *result);
bool bound_on_noise(const equations *system, double resolution, int64_t *members, int64_t size,
                    double *bound);
bool weigh_gaps(const equations *system, double *total);
bool find_forced_sizes(const equations *system, double *sizes);
bool graph_build(const equations *system, graph *built);
void graph_free(graph *built);
bool graph_significance(const graph *links, const equations *system, const double *anchors,
                        double whole, double *significance);
bool graph_possible_terms(const graph *links, const equations *system, double rounded,
                          double *possible);
bool graph_scales(const graph *links, const equations *system, double *scales);

static inline int64_t index_at(const void *indices, int wide, int64_t k) {
    return wide ? ((const int64_t *)indices)[k] : ((const int32_t *)indices)[k];
}
static inline int64_t start_of(check_matrix matrix, int64_t row) {
    return index_at(matrix.starts, matrix.wide, row);
}
static inline int64_t column_of(check_matrix matrix, int64_t k) {
    return index_at(matrix.columns, matrix.wide, k);
}
#define EACH_ENTRY(k, matrix, row) \
    for (int64_t k = start_of(matrix, row), end = start_of(matrix, (row) + 1); k < end; k++)

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }
/* The terms that may excuse a violation. */
static inline double forced_total_of(const equations *system, int64_t e) {
    return system->data[e] + system->forced_terms[e] + TINY;
}
static inline double total_of(const equations *system, int64_t e) {
    return system->data[e] + system->terms[e] + TINY;
}
static inline double lower_of(const check_problem *problem, int64_t place) {
    return place < problem->n ? problem->x_l[place] : problem->c_l[place - problem->n];
}
static inline double upper_of(const check_problem *problem, int64_t place) {
    return place < problem->n ? problem->x_u[place] : problem->c_u[place - problem->n];
}
static inline bool points_at_lower(const check_problem *problem, double multiplier) {
    return problem->maximize ? multiplier < 0 : multiplier > 0;
}
static inline double unless_within(double error, double excused) {
    return error <= excused && isfinite(error) ? 0 : error;
}

/* The sizes of the two factors in the gap of a bound or a row. Both are 0 if its multiplier points
 * at no bound. */
typedef struct {
    double multiplier, distance;
} gap;
static inline gap gap_of(const equations *system, int64_t place) {
    const check_problem *problem = system->problem;
    const int64_t i = place - problem->n;
    double multiplier = !system->duals ? 0 : i < 0 ? system->z[place] : system->y[i];
    double bound = (points_at_lower(problem, multiplier) ? lower_of : upper_of)(problem, place);
    double distance = fabs((i < 0 ? system->x[place] : system->c[i]) - bound);
    double rounding = ROUNDINGS * EPSILON * (system->data[place] + system->forced_terms[place]);
    return isinf(distance) ? (gap){0, 0} : (gap){fabs(multiplier), unless_within(distance, rounding)};
}

/* Keeps the largest value, or the first NaN. */
static inline void record(check_result *result, int residual, double value, int64_t place) {
    double *largest = &result->residuals[residual];
    if (!(value <= *largest) && !isnan(*largest)) {
        *largest = value;
        result->places[residual] = place;
    }
}
static inline void *zeros(int64_t count, size_t size) { return calloc((size_t)count + 1, size); }

#endif
