/* Errors measured without units, and without regard to large numbers elsewhere.
 *
 * An equation's error over the sum of its own terms has no unit. But where every term should be 0
 * and a solver left noise, that ratio is near 1 in a right answer. So it is weighed by the
 * equation's significance, from 0 to 1:
 *
 * - an equation is as significant as the share that its bound or cost has in it, or as its most
 *   significant unknown;
 * - an unknown is as significant as its share of the objective, or as its share of an equation
 *   times that equation's significance.
 *
 * What is insignificant could be set to 0 without disturbing anything that holds data. */
#include <float.h>

#include "internal.h"

#define ROUNDED 1e-10 /* a bound or cost this far below its equation's possible terms is noise */
#define RELIEF 100.0
#define NOISE_SHARE 1e-6 /* of the largest variable: what solvers leave in place of 0 */
#define LEAST_NOISE 1e-9 /* and what they leave if every variable should be 0 */

static inline double relative_error(const equations *system, int64_t e) {
    return system->errors[e] / total_of(system, e);
}

/* Where the nearest bound is 0, the other one gives the equation a size. */
static double share_of_range(const equations *system, int64_t e) {
    if (e >= system->primal_count || system->data[e] != 0) return 0;
    double range = upper_of(system->problem, e) - lower_of(system->problem, e);
    return range > 0 ? system->terms[e] / (system->terms[e] + range) : 0;
}

/* People fix variables at an earlier answer, by their bounds or by a row for each. What that answer
 * had in place of 0 was noise then, and does not become data by being fixed. */
static bool locks_noise(const equations *system, int64_t e) {
    const check_problem *problem = system->problem;
    if (e >= system->primal_count || lower_of(problem, e) != upper_of(problem, e)) return false;
    double noise = larger(LEAST_NOISE, NOISE_SHARE * system->largest_x);
    if (e < problem->n) return system->data[e] <= noise;
    int64_t first = start_of(problem->A, e - problem->n);
    return start_of(problem->A, e - problem->n + 1) == first + 1 &&
           system->data[e] <= noise * fabs(problem->A.values[first]);
}

/* The significance that an equation has from its own data. */
double anchor(const equations *system, int64_t e) {
    if (system->data[e] == 0) return share_of_range(system, e);
    return locks_noise(system, e) ? 0 : system->data[e] / total_of(system, e);
}

/* Turns the equations' scales into their errors over the largest sum of terms. */
static void compare_with_largest(const equations *system, int64_t first, int64_t end,
                                 double *scales) {
    bool costs = first >= system->primal_count; /* a cost is a term, but a bound may be far away */
    double largest = TINY;
    for (int64_t e = first; e < end; e++)
        largest = larger(largest, scales[e] * (system->terms[e] + (costs ? system->data[e] : 0)));
    for (int64_t e = first; e < end; e++) scales[e] *= system->errors[e] / largest;
}

/* Significance fades along a chain of equations, as it must where values decay. The errors at the
 * far end of a chain on which they do not are seen against the largest sum of terms, once the
 * coefficients are scaled to about 1. Noise is still excused: it lies behind a tiny share. */
static bool weigh_far_ends(const graph *links, const equations *system, double resolution,
                           const double *anchors, double *unfaded, double *overall,
                           double *weighed) {
    if (!graph_scales(links, system, overall)) return false;
    compare_with_largest(system, 0, system->primal_count, overall);
    compare_with_largest(system, system->primal_count, system->count, overall);
    bool any = false;
    for (int64_t e = 0; e < system->count; e++)
        any |= smaller(relative_error(system, e), overall[e]) > larger(weighed[e], resolution);
    if (!any) return true;
    if (!graph_significance(links, system, anchors, FAIR_SHARE, unfaded)) return false;
    for (int64_t e = 0; e < system->count; e++)
        weighed[e] = larger(weighed[e], smaller(relative_error(system, e) * unfaded[e], overall[e]));
    return true;
}

static bool weigh_on(const graph *links, const equations *system, double resolution, double *space,
                     double *weighed) {
    const int64_t count = system->count;
    double *anchors = space, *significance = space + count, *sizes = space + 2 * count;
    for (int64_t e = 0; e < count; e++) anchors[e] = anchor(system, e);
    if (!graph_significance(links, system, anchors, 1, significance)) return false;
    double largest = 0;
    for (int64_t e = 0; e < count; e++)
        largest = larger(largest, weighed[e] = relative_error(system, e) * significance[e]);

    if (largest > resolution) {
        if (!graph_possible_terms(links, system, ROUNDED, sizes)) return false;
        bool any_rounded = false;
        for (int64_t e = 0; e < count; e++) {
            /* Where no term gives an equation a size, as in an empty row, 1 has to stand in. */
            if (system->data[e] > 0 && system->data[e] <= ROUNDED * (sizes[e] > 0 ? sizes[e] : 1)) {
                anchors[e] = share_of_range(system, e);
                any_rounded = true;
            }
        }
        if (any_rounded && !graph_significance(links, system, anchors, 1, significance))
            return false;
        /* Solvers work to an unknown's usual size, so a far smaller equation has fewer digits. */
        for (int64_t e = 0; e < count; e++) {
            double strict = relative_error(system, e) * significance[e];
            double usual = RELIEF * system->errors[e] / (sizes[e] + TINY);
            weighed[e] = smaller(strict, larger(strict / RELIEF, usual));
        }
    }
    return weigh_far_ends(links, system, resolution, anchors, significance, sizes, weighed);
}

static inline void record_weighed(const equations *system, int64_t e, double value,
                                  check_result *result) {
    if (e < system->primal_count)
        record(result, SCALED_ROW, value, e);
    else
        record(result, SCALED, value, e - system->primal_count);
}

static bool weigh_exactly(const equations *system, double resolution, check_result *result) {
    const int64_t count = system->count;
    double *space = zeros(4 * count, sizeof *space), *weighed = space + 3 * count;
    graph links = {0};
    bool done = space && graph_build(system, &links) &&
                weigh_on(&links, system, resolution, space, weighed);
    result->residuals[SCALED_ROW] = result->residuals[SCALED] = 0;
    for (int64_t e = 0; done && e < count; e++) record_weighed(system, e, weighed[e], result);
    graph_free(&links);
    free(space);
    return done;
}

/* An error within the resolution needs no weight. The others are doubtful. */
bool weigh_errors(const equations *system, double resolution, check_result *result) {
    const int64_t count = system->count;
    int64_t *doubtful = malloc(((size_t)count + 1) * sizeof *doubtful), doubts = 0;
    if (!doubtful) return false;
    bool finite = true, done = true;
    for (int64_t e = 0; e < count; e++) {
        double total = system->data[e] + system->terms[e];
        double largest = result->residuals[e < system->primal_count ? SCALED_ROW : SCALED];
        if (system->errors[e] <= largest * total && total <= DBL_MAX) continue;
        double error = relative_error(system, e);
        finite &= isfinite(error) && isfinite(total);
        if (error > resolution)
            doubtful[doubts++] = e;
        else
            record_weighed(system, e, error, result);
    }
    double bound = 0;
    if (doubts && finite) done = bound_on_noise(system, resolution, doubtful, doubts, &bound);
    if (done && bound > resolution) {
        done = weigh_exactly(system, resolution, result);
    } else {
        for (int64_t k = 0; k < doubts; k++) {
            double error = relative_error(system, doubtful[k]);
            record_weighed(system, doubtful[k], finite ? smaller(error, 1) * bound : error, result);
        }
    }
    free(doubtful);
    return done;
}

/* The significance of the multiplier of a bound or a row: its largest share of any column. */
static double multiplier_significance(const graph *links, const equations *system, int64_t place,
                                      const double *significance) {
    double most = 0;
    if (place < system->problem->n)
        most = significance[system->primal_count + place] /
               total_of(system, system->primal_count + place);
    else
        EACH_LINK(at, links->by_unknown, place)
            most = larger(most, at->size * significance[at->other] / total_of(system, at->other));
    return most * gap_of(system, place).multiplier;
}

/* The sum of the gaps, each weighed by the significance of its two factors. If all the terms of the
 * objective should be 0, a right answer has a gap as large as they are, but an insignificant one. */
bool weigh_gaps(const equations *system, double *total) {
    const int64_t count = system->count;
    double *anchors = zeros(2 * count, sizeof(double)), *significance = anchors + count;
    graph links = {0};
    bool done = anchors && graph_build(system, &links);
    for (int64_t e = 0; done && e < count; e++) anchors[e] = anchor(system, e);
    done = done && graph_significance(&links, system, anchors, 1, significance);
    *total = 0;
    for (int64_t e = 0; done && e < system->primal_count; e++) {
        gap own = gap_of(system, e);
        double share = own.distance / total_of(system, e);
        /* A distance beyond the equation's terms is that to its other bound, which is data. */
        double weight = share > 2 ? 1 : share * significance[e];
        weight *= RELIEF * multiplier_significance(&links, system, e, significance);
        *total += own.multiplier * own.distance * smaller(weight, 1);
    }
    graph_free(&links);
    free(anchors);
    return done;
}
