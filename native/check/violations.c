/* The residual `row`: a violated bound, measured by the harm that mending it would do.
 *
 * With a big M, a binary variable that is off by 1e-9 moves another row by a whole unit. So the
 * violation is mended through whichever variable of its row does the least harm, and the harm is
 * the largest move of any row or bound, over that one's allowance.
 *
 * No solver can make an error in a large row as small as in a small one. So the residual is at most
 * the cube root of 10 times the relative error. At the usual tolerance that excuses 1e-13 of the
 * row's terms, and at 1e-3, which is that of single precision, 1e-4 of them. */
#include "internal.h"

#define NEGLIGIBLE 1e-14 /* a relative error that passes at the usual tolerance, whatever its harm */

/* `harm` is that of a violation of 1. */
static inline void record_violation(const equations *system, int64_t place, double harm,
                                    check_result *result) {
    double error = system->errors[place], value = error * harm;
    if (value <= result->residuals[ROW]) return;
    record(result, ROW, smaller(cbrt(10 * error / forced_total_of(system, place)), value), place);
}

static inline bool is_negligible(const equations *system, int64_t place) {
    return system->errors[place] <= NEGLIGIBLE * forced_total_of(system, place);
}

/* `harms` has room for one number a variable: the harm of moving it by 1. */
void measure_violations(const equations *system, double *harms, check_result *result) {
    const check_matrix A = system->problem->A;
    const int64_t n = system->problem->n, m = system->problem->m;
    bool any = false;
    for (int64_t e = 0; e < n + m; e++) {
        if (system->errors[e] == 0) continue;
        record_violation(system, e, 1 / system->allowances[e], result);
        any |= !is_negligible(system, e);
    }
    if (!any) return;

    for (int64_t j = 0; j < n; j++) harms[j] = 1 / system->allowances[j];
    for (int64_t i = 0; i < m; i++) {
        double share = 1 / system->allowances[n + i];
        EACH_ENTRY(k, A, i) {
            double *harm = &harms[column_of(A, k)];
            *harm = larger(*harm, fabs(A.values[k]) * share);
        }
    }
    for (int64_t j = 0; j < n; j++)
        if (!is_negligible(system, j)) record_violation(system, j, harms[j], result);
    for (int64_t i = 0; i < m; i++) {
        if (is_negligible(system, n + i)) continue;
        double least = INFINITY;
        EACH_ENTRY(k, A, i) least = smaller(least, harms[column_of(A, k)] / fabs(A.values[k]));
        if (isfinite(least)) record_violation(system, n + i, least, result);
    }
}
