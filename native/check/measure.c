/* The residuals of a point, in one pass over A and H. */
#include <string.h>

#include "internal.h"

/* Terms excuse an error in proportion only up to these sizes, in a column and in a row. */
#define LARGEST_TERMS 1000.0
#define LARGEST_ROW 30.0
#define LARGEST_UNFORCED 2e13
#define HOPELESS 0.02 /* no scaled residual could then be the one that decides */
#define ROOM 100.0     /* the limit of a residual without units, over the tolerance */
/* A variable that restore finds from a row has that row's error, so it may miss its bound by this
 * share of the largest variable, up to this size. */
#define NOISE 1e-8
#define LARGEST_NOISE 1e-4

typedef struct {
    equations system;
    check_result *result;
    const int8_t *statuses;
    const double *forced;    /* the size of each variable, or 0 if the data do not force it */
    double forced_objective; /* the objective's terms with those sizes */
    double *offsets;         /* the distance of x from the nearest of 0 and its bounds */
    double gaps, whole_gaps; /* without what rounding explains, and with it */
    double largest_value, drift;
    double cancellation;     /* the most that terms cancel in a row, over its allowance */
} measurement;

/* A value, the sum of its terms' sizes, and that sum with the offsets or the forced sizes for x. */
typedef struct {
    double value, size, offset_size, forced_size;
} row_sums;

/* Terms that need not be so large excuse only the one rounding that an exact solution suffers, and
 * only while that is far below a unit. */
static inline double excusing_size(double size, double forced_size) {
    return forced_size + smaller(size - forced_size, LARGEST_UNFORCED) / ROUNDINGS;
}

/* The bounds on one value, and its multiplier. Returns as much of that as points at no bound. */
__attribute__((always_inline)) static inline double
measure_bounds(measurement *restrict work, int64_t place, row_sums sums, double lower, double upper,
               double multiplier) {
    equations *system = &work->system;
    double below = lower - sums.value, above = sums.value - upper;
    double error = isfinite(sums.value) ? larger(larger(below, above), 0) : NAN;
    double bound = fabs(below > above ? lower : upper);
    if (isinf(bound)) bound = 0;
    double excusing = excusing_size(sums.size, sums.forced_size), whole = bound + excusing;
    system->errors[place] = unless_within(error, ROUNDINGS * EPSILON * whole);
    system->data[place] = bound;
    system->forced_terms[place] = excusing;
    system->terms[place] = sums.size;
    system->allowances[place] = 1 + smaller(sums.offset_size, LARGEST_ROW) +
                                ROOM * ROOM * larger(-larger(below, above), 0);
    double cancelled = sums.size - fabs(sums.value);
    if (cancelled > work->cancellation * system->allowances[place])
        work->cancellation = cancelled / system->allowances[place];
    work->largest_value = larger(work->largest_value, fabs(sums.value));
    record(work->result, PRIMAL, error, place);
    if (work->statuses) {
        double distances[] = {below, 0, above, sums.value}; /* by status */
        double away = fabs(distances[work->statuses[place] & 3]) - error; /* which is judged apart */
        double noise = smaller(NOISE * system->largest_x, LARGEST_NOISE);
        work->result->misplaced += away > 1e-6 * (1 + bound + sums.size) + noise;
        work->result->misplaced += work->statuses[place] == AT_ZERO && (isfinite(lower) || isfinite(upper));
    }

    if (multiplier == 0 && isfinite(sums.value)) return 0;
    double distance = fabs(points_at_lower(system->problem, multiplier) ? below : above);
    double size = fabs(multiplier);
    if (isinf(distance)) {
        record(work->result, DUAL, size, place);
        return size;
    }
    double own_gap = size * unless_within(distance, ROUNDINGS * EPSILON * whole);
    work->whole_gaps += size * distance;
    work->gaps += own_gap;
    record(work->result, COMPLEMENTARITY, own_gap, place);
    return 0;
}

static void find_offsets(measurement *restrict work, const double *x) {
    const check_problem *problem = work->system.problem;
    for (int64_t j = 0; j < problem->n; j++) {
        double distance = smaller(fabs(x[j] - problem->x_l[j]), fabs(x[j] - problem->x_u[j]));
        work->offsets[j] = smaller(distance, fabs(x[j]));
        work->system.unknowns[j] = fabs(x[j]);
        work->system.largest_x = larger(work->system.largest_x, fabs(x[j]));
    }
}

/* Where rounding is not excused, that of our own sum must not hide a violation or make one. */
static double precise_value(check_matrix A, int64_t row, const double *x) {
    long double sum = 0;
    EACH_ENTRY(k, A, row) sum += (long double)A.values[k] * x[column_of(A, k)];
    return (double)sum;
}

/* `transposed_y` gets A'y. */
static void measure_rows(measurement *restrict work, const double *x, const double *y, double *c,
                         double *transposed_y) {
    equations *system = &work->system;
    const check_problem *problem = system->problem;
    const check_matrix A = problem->A;
    const int64_t n = problem->n;
    double *column_terms = system->terms + system->primal_count;
    double *column_errors = system->errors + system->primal_count;
    for (int64_t i = 0; i < problem->m; i++) {
        row_sums sums = {0};
        double multiplier = y ? y[i] : 0;
        EACH_ENTRY(k, A, i) {
            int64_t j = column_of(A, k);
            sums.value += A.values[k] * x[j];
            sums.size += fabs(A.values[k] * x[j]);
            sums.offset_size += fabs(A.values[k]) * work->offsets[j];
            sums.forced_size += fabs(A.values[k]) * work->forced[j];
        }
        if (work->forced != system->unknowns) sums.value = precise_value(A, i, x);
        c[i] = sums.value;
        double stray =
            measure_bounds(work, n + i, sums, problem->c_l[i], problem->c_u[i], multiplier);
        system->unknowns[n + i] = fabs(multiplier);
        system->in_objective[n + i] = stray > 0 ? 0 : fabs(multiplier) * system->data[n + i];
        if (multiplier == 0) continue;
        EACH_ENTRY(k, A, i) {
            int64_t j = column_of(A, k);
            double term = A.values[k] * multiplier;
            transposed_y[j] += term;
            column_terms[j] += fabs(term);
            if (stray > 0) column_errors[j] += fabs(term);
        }
    }
}

/* Returns the objective without f. */
static long double measure_columns(measurement *restrict work, const double *x, double *z,
                                   bool imply_z, const double *transposed_y) {
    equations *system = &work->system;
    check_result *result = work->result;
    const check_problem *problem = system->problem;
    const check_matrix H = problem->H;
    long double varying = 0;
    double largest_slope = 0;
    for (int64_t j = 0; j < problem->n; j++) {
        double hessian_x = 0, terms = 0, cost = fabs(problem->g[j]), size = fabs(x[j]);
        EACH_ENTRY(k, H, j) {
            double term = H.values[k] * x[column_of(H, k)];
            hessian_x += term;
            terms += fabs(term);
        }
        varying += (long double)x[j] * (problem->g[j] + 0.5 * hessian_x);
        double slope = larger(cost, fabs(hessian_x));
        system->objective_terms += system->in_objective[j] = size * slope;
        work->forced_objective += work->forced[j] * slope;
        double implied_z = problem->g[j] + hessian_x - transposed_y[j];
        if (imply_z) z[j] = implied_z;
        row_sums own = {x[j], size, work->offsets[j], work->forced[j]};
        double stray = measure_bounds(work, j, own, problem->x_l[j], problem->x_u[j], z ? z[j] : 0);
        if (!z) continue;

        int64_t e = system->primal_count + j;
        double imbalance = fabs(implied_z - z[j]), error = system->errors[e] += imbalance + stray;
        largest_slope = larger(largest_slope, larger(slope, fabs(transposed_y[j])));
        terms += system->terms[e];
        system->terms[e] = terms + fabs(z[j]);
        system->data[e] = cost;
        double moved = size * (error + EPSILON * (cost + system->terms[e]));
        work->drift += moved;
        record(result, DUAL, imbalance, j);
        record(result, COLUMN, error / (1 + cost + smaller(terms, LARGEST_TERMS)), j);
        record(result, DRIFT, moved, j);
    }
    /* Duals have no part in this sum: a far too large one would make all else insignificant. */
    system->objective_scale = 1 / (1 + system->objective_terms);
    result->residuals[PRIMAL] /= 1 + work->largest_value;
    result->residuals[DUAL] /= 1 + largest_slope;
    return varying;
}

/* Only the objective's own terms excuse an error in it. Multipliers can be made as large as one
 * likes, and could then excuse anything. */
static void measure_objective(measurement *work, long double varying) {
    check_result *result = work->result;
    double rounding = ROUNDINGS * EPSILON * work->system.objective_terms;
    result->objective = (double)(work->system.problem->f + varying);
    double size = 1 + fabs(result->objective), larger_size = larger(size, 1 + fabs((double)varying));
    double excusing = excusing_size(work->system.objective_terms, work->forced_objective);
    work->gaps = unless_within(work->gaps, ROUNDINGS * EPSILON * excusing);
    result->residuals[COMPLEMENTARITY] = work->gaps / size;
    result->residuals[DRIFT] = unless_within(work->drift, ROOM * rounding) / larger_size;
    result->rounding = (work->whole_gaps - work->gaps) / size +
                       (work->drift / larger_size - result->residuals[DRIFT]) +
                       ROUNDINGS * EPSILON * work->cancellation / ROOM;
}

static bool is_hopeless(const check_result *result) {
    const double *residuals = result->residuals;
    return larger(larger(residuals[PRIMAL], residuals[DUAL]), residuals[COMPLEMENTARITY]) > HOPELESS;
}

/* The residuals that have no units. */
static bool measure_without_units(measurement *work, double resolution) {
    const equations *system = &work->system;
    check_result *result = work->result;
    double *whole_gap = &result->residuals[COMPLEMENTARITY];
    if (is_hopeless(result)) resolution = INFINITY;
    if (!weigh_errors(system, resolution, result)) return false;

    /* Only a small objective can make this the larger of the two measures of the gap. */
    double varying = fabs(result->objective - system->problem->f), significant = work->gaps;
    double size = ROOM * (varying + work->gaps) + system->objective_terms + TINY;
    if (!(significant / size > *whole_gap)) return true;
    if (ROOM * significant / size > resolution && !weigh_gaps(system, &significant)) return false;
    *whole_gap = larger(*whole_gap, smaller(significant, work->gaps) / size);
    return true;
}

/* Rounding is excused for the sizes in `forced`, or for those of x if that is NULL. */
static bool measure(const check_problem *problem, const double *x, const double *y, double *z,
                    bool imply_z, double resolution, const int8_t *statuses, double *c,
                    const double *forced, check_result *result) {
    const int64_t n = problem->n, primal = n + problem->m, count = z ? primal + n : primal;
    /* Most of it is written before it is read, and clearing it all would take a tenth of the time. */
    double *space = malloc((size_t)(3 * count + 4 * primal + 2 * n + 1) * sizeof(double));
    if (!space) return false;
    double *by_column = space + 3 * count, *by_place = by_column + 2 * n;
    measurement work = {
        .system = {.problem = problem,
                   .duals = z != NULL,
                   .count = count,
                   .primal_count = primal,
                   .unknown_count = z ? primal : n,
                   .x = x,
                   .c = c,
                   .y = y,
                   .z = z,
                   .errors = space,
                   .data = space + count,
                   .terms = space + 2 * count,
                   .unknowns = by_place,
                   .in_objective = by_place + primal,
                   .allowances = by_place + 2 * primal,
                   .forced_terms = forced ? by_place + 3 * primal : space + 2 * count},
        .result = result,
        .statuses = statuses,
        .forced = forced ? forced : by_place,
        .offsets = by_column,
    };
    double *transposed_y = by_column + n, *spare = work.offsets; /* once those have been used */
    memset(transposed_y, 0, (size_t)n * sizeof(double));
    memset(work.system.errors + primal, 0, (size_t)(count - primal) * sizeof(double));
    memset(work.system.terms + primal, 0, (size_t)(count - primal) * sizeof(double));
    *result = (check_result){0};
    find_offsets(&work, x);
    measure_rows(&work, x, y, c, transposed_y);
    measure_objective(&work, measure_columns(&work, x, z, imply_z, transposed_y));
    bool done;
    if (z && !forced && result->rounding > resolution / ROOM && !is_hopeless(result)) {
        /* So much was excused that it matters whether the point has to be so large. */
        done = find_forced_sizes(&work.system, spare) &&
               measure(problem, x, y, z, imply_z, resolution, statuses, c, spare, result);
    } else {
        measure_violations(&work.system, spare, result);
        done = measure_without_units(&work, resolution);
    }
    free(space);
    return done;
}

int check_measure(const check_problem *problem, const double *x, const double *y, double *z,
                  int imply_z, double resolution, const int8_t *statuses, double *c,
                  check_result *result) {
    return !measure(problem, x, y, z, imply_z, resolution, statuses, c, NULL, result);
}
