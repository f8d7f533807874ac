/* The primal-dual active-set method (Hintermüller, Ito and Kunisch, 2002), for a convex QP whose
 * optimum is near a known point.
 *
 * A guess says which variables and rows are at which bound. With those held there and the others
 * free, the optimum solves one linear system. The next guess holds whatever that point violates, and
 * frees whatever has a multiplier of the wrong sign. A guess that does not change is right. From a
 * near point that takes a few rounds, but nothing ensures it, so the caller must limit them. */
#include <string.h>

#include "factor.h"

/* The diagonal is shifted by this share of each weight. Rounding errors grow with its inverse, and
 * the solves that undo the shift converge the more slowly the larger it is. */
#define SHIFT 1e-8
/* Shares of the point's size. An error beyond the first leaves the system unsolved, and one within
 * the last cannot be lessened. A sign or a bound may be missed by the second. */
#define UNSOLVED 1e-9
#define SLACK 1e-11
#define SOLVED 1e-14
#define PLAINLY 1e3 /* times the system's error: a miss that more solves would not remove */
enum { MOST_SOLVES = 10, SPREADINGS = 3 };

struct active_set {
    int64_t n;
    factor system;
    check_factor_size factor_size;
    bool is_factored;
    int8_t *guess;  /* by place, as for a basis: BASIC is at no bound */
    bool *is_in;    /* the free variables and the held rows, when last analysed */
    /* By place. A variable's weight is its curvature, and a row's is how far a multiplier of 1 moves
     * it. A variable times the root of its weight has the same unit as a row's multiplier times the
     * root of that row's, so no choice of units changes what the method does. */
    double *roots, *diagonal, *shifts;
    double *values; /* of the variables and the rows */
    double *errors;
    double size; /* of the point, in that common unit */
};

active_set *check_active_set_new(const check_problem *problem, const int64_t *order) {
    const int64_t count = problem->n + problem->m;
    active_set *method = zeros(0, sizeof *method);
    if (!method) return NULL;
    method->guess = zeros(count, sizeof(int8_t));
    method->is_in = zeros(count, sizeof(bool));
    method->roots = zeros(5 * count, sizeof(double));
    if (!method->guess || !method->is_in || !method->roots ||
        !factor_prepare(&method->system, problem, order)) {
        check_active_set_free(method);
        return NULL;
    }
    method->n = problem->n;
    method->diagonal = method->roots + count;
    method->shifts = method->roots + 2 * count;
    method->values = method->roots + 3 * count;
    method->errors = method->roots + 4 * count;
    return method;
}

void check_active_set_free(active_set *method) {
    factor_free(&method->system);
    free(method->guess);
    free(method->is_in);
    free(method->roots);
    free(method);
}

/* Rows without a weight get one from their variables, and then variables without one from their
 * rows. `inverses` has room for one number a variable. Returns whether every variable had one. */
static bool spread_weights(const check_problem *problem, double *weights, double *inverses) {
    const check_matrix A = problem->A;
    bool had_all = true;
    for (int64_t j = 0; j < problem->n; j++) {
        inverses[j] = weights[j] > 0 ? 1 / weights[j] : 0;
        had_all &= weights[j] > 0;
    }
    for (int64_t i = 0; i < problem->m; i++) {
        double sum = 0;
        if (weights[problem->n + i] > 0) continue;
        EACH_ENTRY(k, A, i) sum += A.values[k] * A.values[k] * inverses[column_of(A, k)];
        weights[problem->n + i] = sum;
        if (had_all || !(sum > 0)) continue;
        EACH_ENTRY(k, A, i)
            if (inverses[column_of(A, k)] == 0) weights[column_of(A, k)] += A.values[k] * A.values[k] / sum;
    }
    return had_all;
}

static void weigh(active_set *method, const check_problem *problem) {
    const check_matrix H = problem->H;
    const int64_t n = problem->n, count = n + problem->m;
    double *weights = method->roots, sum = 0, curved = 0;
    memset(method->diagonal, 0, (size_t)count * sizeof(double));
    for (int64_t j = 0; j < n; j++) {
        EACH_ENTRY(k, H, j) if (column_of(H, k) == j) method->diagonal[j] = larger(H.values[k], 0);
        sum += method->diagonal[j], curved += method->diagonal[j] > 0;
    }
    memcpy(weights, method->diagonal, (size_t)count * sizeof(double));
    for (int step = 1; !spread_weights(problem, weights, method->errors); step++)
        for (int64_t j = 0; step == SPREADINGS && j < n; j++) /* far from any curvature */
            if (!(weights[j] > 0)) weights[j] = sum / curved > 0 ? sum / curved : 1;
    for (int64_t place = 0; place < count; place++) {
        double weight = weights[place] > 0 ? weights[place] : 1;
        method->shifts[place] = place < n ? SHIFT * weight : -SHIFT * weight;
        method->roots[place] = sqrt(weight);
    }
}

/* What turns the value of a variable or a row into the common unit. Its multiplier needs the inverse. */
static inline double unit_of(const active_set *method, int64_t n, int64_t place) {
    return place < n ? method->roots[place] : 1 / method->roots[place];
}

static void find_values(active_set *method, const check_problem *problem, const double *x) {
    const check_matrix A = problem->A;
    memcpy(method->values, x, (size_t)problem->n * sizeof(double));
    for (int64_t i = 0; i < problem->m; i++) {
        double sum = 0;
        EACH_ENTRY(k, A, i) sum += A.values[k] * x[column_of(A, k)];
        method->values[problem->n + i] = sum;
    }
}

void check_active_set_begin(active_set *method, const check_problem *problem, int has_new_entries,
                            int is_new_point, const double *x, const double *multipliers) {
    if (has_new_entries) weigh(method, problem), method->is_factored = false;
    if (is_new_point) find_values(method, problem, x);
    for (int64_t place = 0; place < problem->n + problem->m; place++) {
        const double lower = lower_of(problem, place), upper = upper_of(problem, place);
        int8_t side = method->guess[place];
        if (is_new_point) { /* an interior point has both a multiplier and a distance */
            double unit = unit_of(method, problem->n, place), value = method->values[place];
            double pushed = value - multipliers[place] / (unit * unit);
            side = pushed < lower ? AT_LOWER : pushed > upper ? AT_UPPER : BASIC;
        } else if (side != BASIC && multipliers[place] != 0) { /* it may have been an equality */
            side = multipliers[place] > 0 ? AT_LOWER : AT_UPPER;
        }
        if (isinf(side == AT_LOWER ? lower : upper)) side = BASIC;
        method->guess[place] = lower == upper ? AT_LOWER : side;
    }
}

int check_active_set_analyse(active_set *method, check_factor_size *size) {
    for (int64_t place = 0; place < method->system.count; place++) {
        bool is_in = (method->guess[place] == BASIC) == (place < method->n);
        method->is_factored &= is_in == method->is_in[place];
        method->is_in[place] = is_in;
    }
    if (!method->is_factored) factor_analyse(&method->system, method->is_in, &method->factor_size);
    *size = method->factor_size;
    return !method->is_factored;
}

static inline double bound_of(const active_set *method, const check_problem *problem, int64_t place) {
    return method->guess[place] == AT_LOWER ? lower_of(problem, place) : upper_of(problem, place);
}

/* Finds z, the values, and the errors of the linear system. Returns the largest of those. */
static double find_errors(active_set *method, const check_problem *problem, const double *x,
                          double *multipliers) {
    const check_matrix A = problem->A, H = problem->H;
    const int64_t n = problem->n;
    double *z = multipliers, largest = 0, size = TINY, total = 0;
    find_values(method, problem, x);
    for (int64_t j = 0; j < n; j++) z[j] = problem->g[j];
    for (int64_t j = 0; j < n; j++)
        if (x[j] != 0) EACH_ENTRY(k, H, j) z[column_of(H, k)] += H.values[k] * x[j];
    for (int64_t i = 0; i < problem->m; i++) {
        if (!method->is_in[n + i]) continue;
        const double y = multipliers[n + i], root = method->roots[n + i];
        EACH_ENTRY(k, A, i) z[column_of(A, k)] -= A.values[k] * y;
        method->errors[n + i] = bound_of(method, problem, n + i) - method->values[n + i];
        largest = larger(largest, fabs(method->errors[n + i]) / root);
        size = larger(size, fabs(y) * root);
    }
    for (int64_t j = 0; j < n; j++) {
        size = larger(size, fabs(x[j]) * method->roots[j]);
        total += x[j] + z[j];
        if (!method->is_in[j]) continue;
        method->errors[j] = -z[j];
        largest = larger(largest, fabs(z[j]) / method->roots[j]);
        z[j] = 0;
    }
    method->size = size;
    return isfinite(total) ? largest : INFINITY;
}

/* Returns how many places the point shows to be guessed wrongly by more than `slack`. */
static int64_t guess_again(active_set *method, const check_problem *problem,
                           const double *multipliers, double slack) {
    int64_t changes = 0;
    for (int64_t place = 0; place < problem->n + problem->m; place++) {
        const double lower = lower_of(problem, place), upper = upper_of(problem, place);
        if (lower == upper) continue;
        const double unit = unit_of(method, problem->n, place), value = method->values[place];
        int8_t old = method->guess[place], side = old;
        if (old == BASIC && (lower - value) * unit > slack) side = AT_LOWER;
        if (old == BASIC && (value - upper) * unit > slack) side = AT_UPPER;
        if (old != BASIC && (old == AT_LOWER ? -1 : 1) * multipliers[place] > slack * unit) side = BASIC;
        changes += side != old;
        method->guess[place] = side;
    }
    return changes;
}

/* What is within the slack of a bound, or of the right sign, is put there. */
static void tidy(const active_set *method, const check_problem *problem, double *x,
                 double *multipliers) {
    for (int64_t j = 0; j < problem->n; j++) x[j] = larger(problem->x_l[j], smaller(x[j], problem->x_u[j]));
    for (int64_t place = 0; place < problem->n + problem->m; place++) {
        bool is_wrong = (multipliers[place] > 0) != (method->guess[place] == AT_LOWER);
        if (is_wrong && lower_of(problem, place) < upper_of(problem, place)) multipliers[place] = 0;
    }
}

int check_active_set_round(active_set *method, const check_problem *problem, double *x,
                           double *multipliers, check_round *outcome) {
    const int64_t n = problem->n, count = n + problem->m;
    if (!method->is_factored)
        method->is_factored = factor_compute(&method->system, problem, method->diagonal, method->shifts);
    if (!method->is_factored) return 1;
    for (int64_t place = 0; place < count; place++) {
        if (method->is_in[place]) continue;
        if (place < n) x[place] = bound_of(method, problem, place);
        multipliers[place] = 0;
    }
    *outcome = (check_round){0};
    /* Each solve starts from the last point, so where many points would do, it stays near that. */
    double error = find_errors(method, problem, x, multipliers), before = INFINITY;
    while (error > SOLVED * method->size && outcome->solves < MOST_SOLVES &&
           (error < before / 2 || (outcome->solves == 1 && isfinite(error)))) {
        factor_solve(&method->system, method->errors);
        for (int64_t place = 0; place < count; place++) {
            if (!method->is_in[place]) continue;
            if (place < n) x[place] += method->errors[place];
            else multipliers[place] -= method->errors[place];
        }
        before = error, error = find_errors(method, problem, x, multipliers);
        outcome->solves++;
        /* A guess that is plainly wrong needs no exact point. */
        if ((outcome->changes = guess_again(method, problem, multipliers, PLAINLY * error + SLACK * method->size)))
            return 0;
    }
    outcome->is_solved = isfinite(error) && error <= UNSOLVED * method->size;
    if (isfinite(error)) outcome->changes = guess_again(method, problem, multipliers, SLACK * method->size);
    if (!outcome->changes) tidy(method, problem, x, multipliers);
    return 0;
}
