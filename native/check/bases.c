/* The statuses of a basis, from what a solver can give quickly. */
#include "internal.h"

/* What is nonbasic is at its nearer bound. If the two are equally near, its multiplier decides. */
static inline int8_t side_of(double value, double lower, double upper, double multiplier) {
    double below = value - lower, above = upper - value;
    if (smaller(below, above) == INFINITY) return AT_ZERO;
    return (lower == upper || below == above ? multiplier < 0 : above < below) ? AT_UPPER : AT_LOWER;
}

void check_basis_at(const check_problem *problem, const double *x, const double *y, const double *z,
                    const int32_t *basic, int8_t *statuses) {
    const check_matrix A = problem->A;
    const int64_t n = problem->n, m = problem->m;
    for (int64_t j = 0; j < n; j++) statuses[j] = side_of(x[j], problem->x_l[j], problem->x_u[j], z[j]);
    for (int64_t i = 0; i < m; i++) {
        double lower = problem->c_l[i], upper = problem->c_u[i], value = 0;
        if (lower < upper && isfinite(upper - lower)) /* or else its value cannot matter */
            EACH_ENTRY(k, A, i) value += A.values[k] * x[column_of(A, k)];
        statuses[n + i] = side_of(value, lower, upper, y[i]);
    }
    for (int64_t k = 0; k < m; k++) {
        int64_t place = basic[k] < 0 ? n - 1 - basic[k] : basic[k];
        if (place < n + m) statuses[place] = BASIC;
    }
}
