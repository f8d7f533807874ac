/* A quick bound on the significance of equations that hold nothing but noise, as doubtful ones
 * usually do.
 *
 * A region grows from them until its unknowns have a negligible share in each equation outside it.
 * Every path from the data enters the region by such a share. */
#include "internal.h"

enum { SWEEPS = 12 }; /* after which the exact way is the cheaper */

/* What is known of an equation, and of an unknown. A variable's marks also say what the next pass
 * over A must do for its column. */
enum { INSIDE = 1, TOUCHED = 2 };
enum { INVOLVED = 1, NEW_VALUE = 2, NEW_COLUMN = 4 };

typedef struct {
    const equations *system;
    uint8_t *of_equations, *of_unknowns;
    double *sums;     /* of the involved unknowns' terms, in each equation that is touched */
    int64_t *touched; /* the equations that have got such a term in this sweep */
    int64_t touches;
    double inside; /* the largest significance that begins within the region */
    bool needs_pass;
} region;

static inline void add_term(region *work, int64_t e, double term) {
    if (work->of_equations[e] & INSIDE) return;
    if (!(work->of_equations[e] & TOUCHED)) work->touched[work->touches++] = e;
    work->of_equations[e] |= TOUCHED;
    work->sums[e] += term;
}

static void involve(region *work, int64_t u) {
    const equations *system = work->system;
    const int64_t n = system->problem->n;
    const double size = system->unknowns[u];
    if (size == 0 || work->of_unknowns[u] & INVOLVED) return;
    work->of_unknowns[u] |= INVOLVED;
    work->inside = larger(work->inside, system->in_objective[u] * system->objective_scale);
    if (u < n) {
        add_term(work, u, size);
        work->of_unknowns[u] |= NEW_VALUE;
        work->needs_pass = true;
    }
    const check_matrix matrix = u < n ? system->problem->H : system->problem->A;
    if (system->duals)
        EACH_ENTRY(k, matrix, u < n ? u : u - n)
            add_term(work, system->primal_count + column_of(matrix, k), fabs(matrix.values[k]) * size);
}

static void take_in(region *work, int64_t e) {
    const check_problem *problem = work->system->problem;
    const int64_t j = e - work->system->primal_count;
    if (e < problem->n) {
        involve(work, e);
    } else if (j < 0) {
        EACH_ENTRY(k, problem->A, e - problem->n) involve(work, column_of(problem->A, k));
    } else {
        EACH_ENTRY(k, problem->H, j) involve(work, column_of(problem->H, k));
        work->of_unknowns[j] |= NEW_COLUMN;
        work->needs_pass = true;
    }
}

/* A is stored by rows, so the marked columns are found by one pass over all its entries. */
static void pass_over_columns(region *work) {
    const equations *system = work->system;
    const check_matrix A = system->problem->A;
    const int64_t n = system->problem->n, entries = start_of(A, system->problem->m);
    uint8_t *marks = work->of_unknowns;
    for (int64_t k = 0, i = 0; k < entries; k++) {
        const int64_t j = column_of(A, k);
        if (!(marks[j] & (NEW_VALUE | NEW_COLUMN))) continue;
        while (start_of(A, i + 1) <= k) i++;
        if (marks[j] & NEW_VALUE) add_term(work, n + i, fabs(A.values[k]) * system->unknowns[j]);
        if (marks[j] & NEW_COLUMN) involve(work, n + i);
    }
    for (int64_t j = 0; j < n; j++) marks[j] &= INVOLVED;
    work->needs_pass = false;
}

static double grow(region *work, double resolution, int64_t *members, int64_t size) {
    const equations *system = work->system;
    for (int64_t sweep = 0, first = 0; sweep < SWEEPS; sweep++) {
        for (int64_t k = first; k < size; k++) {
            work->of_equations[members[k]] = INSIDE;
            work->inside = larger(work->inside, anchor(system, members[k]));
        }
        if (work->inside > resolution) return INFINITY;
        while (first < size) take_in(work, members[first++]);
        if (work->needs_pass) pass_over_columns(work);
        for (; work->touches; work->touches--) {
            const int64_t e = work->touched[work->touches - 1];
            work->of_equations[e] = 0;
            if (work->sums[e] > resolution * total_of(system, e)) members[size++] = e;
        }
        if (first == size) return work->inside;
    }
    return INFINITY;
}

/* `members` begins with so many doubtful equations, and has room for every equation. The bound is
 * infinite if there is none. */
bool bound_on_noise(const equations *system, double resolution, int64_t *members, int64_t size,
                    double *bound) {
    const int64_t count = system->count;
    region work = {.system = system,
                   .of_equations = zeros(count + system->unknown_count, 1),
                   .sums = zeros(count, sizeof(double)),
                   .touched = malloc((size_t)count * sizeof(int64_t))};
    bool done = work.of_equations && work.sums && work.touched;
    if (done) {
        work.of_unknowns = work.of_equations + count;
        *bound = grow(&work, resolution, members, size);
        for (int64_t e = 0; *bound <= resolution && e < count; e++)
            if (work.sums[e] > 0 && !(work.of_equations[e] & INSIDE))
                *bound = larger(*bound, work.sums[e] / total_of(system, e));
    }
    free(work.of_equations);
    free(work.sums);
    free(work.touched);
    return done;
}
