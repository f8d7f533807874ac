/* Which variables have to be as large as they are.
 *
 * Large numbers round coarsely, and the check excuses that. But where many points are optimal, one
 * may lie so far out that rounding would excuse anything. So a size counts only if the data force
 * it. Data force if they are a bound that 0 violates, a bound with a multiplier, or a cost that
 * curvature balances. They force each variable that they reach through fair shares of equations. */
#include "internal.h"

#define FORCED 1e-6    /* the least significance of a size that is forced */
#define PRICED 1e-9    /* a multiplier with less than this share of each of its columns is noise */

static bool is_priced(const graph *links, const equations *system, int64_t place) {
    const int64_t columns = system->primal_count;
    double multiplier = gap_of(system, place).multiplier;
    if (place < system->problem->n) return multiplier > PRICED * total_of(system, columns + place);
    EACH_LINK(at, links->by_unknown, place)
        if (multiplier * at->size > PRICED * total_of(system, at->other)) return true;
    return false;
}

static bool excludes_zero(const check_problem *problem, int64_t place) {
    return lower_of(problem, place) > 0 || upper_of(problem, place) < 0;
}

/* The point must have duals. `sizes` gets each variable's size, or 0 if that is not forced. */
bool find_forced_sizes(const equations *system, double *sizes) {
    const int64_t count = system->count, primal = system->primal_count;
    double *anchors = zeros(2 * count, sizeof(double));
    graph links = {0};
    bool done = anchors && graph_build(system, &links);
    if (done) {
        for (int64_t e = 0; e < count; e++)
            if (e >= primal || excludes_zero(system->problem, e) || is_priced(&links, system, e))
                anchors[e] = system->data[e] / total_of(system, e);
        /* Terms of the objective that cancel force nothing, so they are left out. */
        equations without_objective = *system;
        without_objective.objective_scale = 0;
        double *significance = anchors + count;
        done = graph_significance(&links, &without_objective, anchors, FAIR_SHARE, significance);
        /* Equation j holds the bounds on variable j, so it is as significant as that variable. */
        for (int64_t j = 0; j < system->problem->n; j++)
            sizes[j] = significance[j] >= FORCED ? system->unknowns[j] : 0;
    }
    graph_free(&links);
    free(anchors);
    return done;
}
