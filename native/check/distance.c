/* How far a point is from any point that violates nothing.
 *
 * Where rows are nearly parallel, that can be far although the violations are tiny. Take weights w
 * for the rows that are r short of their bounds. A step d that satisfies them has w'Ad >= w'r, so its
 * length is at least w'r / |A'w|. A few steps of conjugate gradients on AA'w = r find good weights,
 * since what a solver leaves of r lies mostly in the directions that are hardest to mend. */
#include "internal.h"

enum { STEPS = 8 };
#define ROUNDED 1e-14 /* of a sum's terms */
#define ACTIVE 1e-7   /* the same: a row with no more slack than this is at its bound */

typedef struct {
    const check_problem *problem;
    const double *x;
    double *violations, *terms;
    double *signs;  /* that a row's weight must have, or 0 for an equality */
    double *scales; /* 1 over a row's squared length, or 0 for a row that is left out */
    double *slopes; /* A'w */
} rows;

static void measure_rows(const rows *work) {
    const check_problem *problem = work->problem;
    const check_matrix A = problem->A;
    for (int64_t i = 0; i < problem->m; i++) {
        double value = 0, length = 0, lower = problem->c_l[i], upper = problem->c_u[i];
        EACH_ENTRY(k, A, i) {
            double term = A.values[k] * work->x[column_of(A, k)];
            value += term;
            work->terms[i] += fabs(term);
            length += A.values[k] * A.values[k];
        }
        bool is_lower = value - lower < upper - value;
        double slack = is_lower ? value - lower : upper - value;
        if (!(length > 0) || slack > ACTIVE * work->terms[i]) continue;
        work->violations[i] = is_lower ? -slack : slack;
        work->signs[i] = lower == upper ? 0 : is_lower ? 1 : -1;
        work->scales[i] = 1 / length;
    }
}

/* A variable that is at a bound is left out, unless `may_leave` and its slope leads inwards. */
static double find_slopes(const rows *work, const double *weights, bool may_leave) {
    const check_problem *problem = work->problem;
    const check_matrix A = problem->A;
    double *slopes = work->slopes, square = 0;
    for (int64_t j = 0; j < problem->n; j++) slopes[j] = 0;
    for (int64_t i = 0; i < problem->m; i++)
        if (weights[i] != 0) EACH_ENTRY(k, A, i) slopes[column_of(A, k)] += A.values[k] * weights[i];
    for (int64_t j = 0; j < problem->n; j++) {
        bool at_lower = work->x[j] <= problem->x_l[j], at_upper = work->x[j] >= problem->x_u[j];
        bool is_blocked = slopes[j] > 0 ? at_upper : at_lower;
        if (may_leave ? is_blocked : at_lower || at_upper) slopes[j] = 0;
        square += slopes[j] * slopes[j];
    }
    return square;
}

static double bound_from(const rows *work, double *weights) {
    double margin = 0;
    for (int64_t i = 0; i < work->problem->m; i++) {
        if (weights[i] * work->signs[i] < 0) weights[i] = 0;
        margin += weights[i] * work->violations[i] - fabs(weights[i]) * ROUNDED * work->terms[i];
    }
    return margin > 0 ? margin / sqrt(find_slopes(work, weights, true)) : 0;
}

int check_distance(const check_problem *problem, const double *x, double *distance) {
    const int64_t m = problem->m;
    const check_matrix A = problem->A;
    double *space = zeros(7 * m + problem->n, sizeof(double));
    if (!space) return 1;
    rows work = {problem, x, space, space + m, space + 6 * m, space + 2 * m, space + 7 * m};
    double *weights = space + 3 * m, *left = space + 4 * m, *direction = space + 5 * m, size = 0;
    measure_rows(&work);
    for (int64_t i = 0; i < m; i++) {
        left[i] = work.violations[i];
        direction[i] = work.scales[i] * left[i];
        size += left[i] * direction[i];
    }
    const double enough = 1e-20 * size;
    for (int step = 0; step < STEPS && size > enough; step++) {
        /* Without curvature no step mends this direction, and it takes over the weights. */
        double curvature = find_slopes(&work, direction, false), before = size;
        double length = size / larger(curvature, 1e-30 * size);
        size = 0;
        for (int64_t i = 0; i < m; i++) {
            if (work.scales[i] == 0) continue;
            weights[i] += length * direction[i];
            EACH_ENTRY(k, A, i) left[i] -= length * A.values[k] * work.slopes[column_of(A, k)];
            size += work.scales[i] * left[i] * left[i];
        }
        if (length > 1e12) break;
        for (int64_t i = 0; i < m; i++)
            direction[i] = work.scales[i] * left[i] + size / before * direction[i];
    }
    *distance = bound_from(&work, weights);
    free(space);
    return 0;
}
