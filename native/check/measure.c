/* The residuals of a point, in one pass over A and H. */
#include "internal.h"

#define LARGEST_TERMS 1000.0 /* terms that cancel excuse an error only so far */
#define HOPELESS 0.02        /* no scaled residual could then be the one that decides */
#define EPSILON 0x1p-53

/* Keeps the largest value, or the first NaN. */
static inline void record(check_result *result, int residual, double value, int64_t place) {
    double *largest = &result->residuals[residual];
    if (!(value <= *largest) && !isnan(*largest)) {
        *largest = value;
        result->places[residual] = place;
    }
}

typedef struct {
    equations system;
    check_result *result;
    double largest_value, gaps;
} measurement;

/* The bounds on one value, and its multiplier. Returns as much of that as points at no bound. */
static inline double measure_bounds(measurement *work, int64_t place, double value, double lower,
                                    double upper, double multiplier) {
    equations *system = &work->system;
    double below = lower - value, above = value - upper;
    double error = isfinite(value) ? larger(larger(below, above), 0) : NAN;
    double bound = fabs(below > above ? lower : upper);
    system->errors[place] = error;
    system->data[place] = isinf(bound) ? 0 : bound;
    system->ranges[place] = bound == 0 && upper > lower ? upper - lower : INFINITY;
    work->largest_value = larger(work->largest_value, fabs(value));
    record(work->result, PRIMAL, error, place);

    bool at_lower = system->problem->maximize ? multiplier < 0 : multiplier > 0;
    double distance = at_lower ? below : above, size = fabs(multiplier);
    if (isinf(distance)) {
        record(work->result, DUAL, size, place);
        return size;
    }
    work->gaps += size * fabs(distance);
    record(work->result, COMPLEMENTARITY, size * fabs(distance), place);
    return 0;
}

/* `transposed_y` gets A'y. */
static void measure_rows(measurement *work, const double *x, const double *y, double *c,
                         double *transposed_y) {
    equations *system = &work->system;
    const check_problem *problem = system->problem;
    const check_matrix A = problem->A;
    const int64_t n = problem->n;
    double *column_terms = system->terms + system->primal_count;
    double *column_errors = system->errors + system->primal_count;
    for (int64_t i = 0; i < problem->m; i++) {
        double value = 0, terms = 0, multiplier = y ? y[i] : 0;
        EACH_ENTRY(k, A, i) {
            double term = A.values[k] * x[column_of(A, k)];
            value += term;
            terms += fabs(term);
        }
        c[i] = value;
        system->terms[n + i] = terms;
        double stray =
            measure_bounds(work, n + i, value, problem->c_l[i], problem->c_u[i], multiplier);
        if (multiplier == 0) continue;
        system->unknowns[n + i] = fabs(multiplier);
        system->in_objective[n + i] = stray > 0 ? 0 : fabs(multiplier) * system->data[n + i];
        EACH_ENTRY(k, A, i) {
            int64_t j = column_of(A, k);
            double term = A.values[k] * multiplier;
            transposed_y[j] += term;
            column_terms[j] += fabs(term);
            if (stray > 0) column_errors[j] += fabs(term);
        }
    }
}

static void measure_columns(measurement *work, const double *x, double *z, bool imply_z,
                            const double *transposed_y) {
    equations *system = &work->system;
    check_result *result = work->result;
    const check_problem *problem = system->problem;
    const check_matrix H = problem->H;
    long double varying = 0; /* the objective without f */
    double largest_slope = 0, objective_terms = 0, drift = 0;
    for (int64_t j = 0; j < problem->n; j++) {
        double hessian_x = 0, terms = 0, cost = fabs(problem->g[j]), size = fabs(x[j]);
        EACH_ENTRY(k, H, j) {
            double term = H.values[k] * x[column_of(H, k)];
            hessian_x += term;
            terms += fabs(term);
        }
        varying += x[j] * (problem->g[j] + 0.5 * hessian_x);
        double slope = larger(cost, fabs(hessian_x));
        system->unknowns[j] = system->terms[j] = size;
        objective_terms += system->in_objective[j] = size * slope;
        double implied_z = problem->g[j] + hessian_x - transposed_y[j];
        if (imply_z) z[j] = implied_z;
        double stray =
            measure_bounds(work, j, x[j], problem->x_l[j], problem->x_u[j], z ? z[j] : 0);
        if (!z) continue;

        int64_t e = system->primal_count + j;
        double imbalance = fabs(implied_z - z[j]), error = system->errors[e] += imbalance + stray;
        largest_slope = larger(largest_slope, larger(slope, fabs(transposed_y[j])));
        terms += system->terms[e];
        system->terms[e] = terms + fabs(z[j]);
        system->data[e] = cost;
        system->ranges[e] = INFINITY;
        double moved = size * (error + EPSILON * (cost + system->terms[e]));
        drift += moved;
        record(result, DUAL, imbalance, j);
        record(result, COLUMN, error / (1 + cost + smaller(terms, LARGEST_TERMS)), j);
        record(result, DRIFT, moved, j);
    }
    /* Duals have no part in this sum: a far too large one would make all else insignificant. */
    for (int64_t u = 0; u < system->unknown_count; u++)
        system->in_objective[u] /= 1 + objective_terms;
    result->objective = (double)(problem->f + varying);
    result->residuals[PRIMAL] /= 1 + work->largest_value;
    result->residuals[DUAL] /= 1 + largest_slope;
    result->residuals[COMPLEMENTARITY] = work->gaps / (1 + fabs(result->objective));
    result->residuals[DRIFT] = drift / (1 + larger(fabs(result->objective), fabs((double)varying)));
}

int check_measure(const check_problem *problem, const double *x, const double *y, double *z,
                  int imply_z, double resolution, double *c, check_result *result) {
    const int64_t n = problem->n, primal = n + problem->m, count = z ? primal + n : primal;
    double *space = zeros(5 * count + 2 * primal + n, sizeof(double));
    if (!space) return 1;
    double *weighed = space + 4 * count, *transposed_y = space + 5 * count + 2 * primal;
    measurement work = {
        .system = {.problem = problem,
                   .duals = z != NULL,
                   .count = count,
                   .primal_count = primal,
                   .unknown_count = z ? primal : n,
                   .errors = space,
                   .data = space + count,
                   .terms = space + 2 * count,
                   .ranges = space + 3 * count,
                   .unknowns = space + 5 * count,
                   .in_objective = space + 5 * count + primal},
        .result = result,
    };
    const equations *system = &work.system;
    *result = (check_result){0};
    measure_rows(&work, x, y, c, transposed_y);
    measure_columns(&work, x, z, imply_z, transposed_y);

    double worst = larger(larger(result->residuals[PRIMAL], result->residuals[DUAL]),
                          result->residuals[COMPLEMENTARITY]);
    bool done = weigh_errors(system, worst > HOPELESS ? INFINITY : resolution, weighed);
    for (int64_t e = 0; e < primal; e++) {
        if (system->errors[e] == 0) continue;
        double size = 1 + system->data[e] + smaller(system->terms[e], LARGEST_TERMS);
        record(result, ROW, system->errors[e] / size, e);
        record(result, SCALED_ROW, weighed[e], e);
    }
    for (int64_t e = primal; e < count; e++) record(result, SCALED, weighed[e], e - primal);
    free(space);
    return !done;
}
