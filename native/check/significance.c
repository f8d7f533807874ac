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
#include <string.h>

#include "internal.h"

#define ROUNDED 1e-10 /* a bound or cost this far below its equation's possible terms is noise */
#define RELIEF 100.0
enum { SWEEPS = 12 }; /* after which the exact way is the cheaper */

static inline double relative_error(const equations *system, int64_t e) {
    return system->errors[e] / total_of(system, e);
}

static inline double share_of_range(const equations *system, int64_t e) {
    return system->terms[e] / (system->terms[e] + system->ranges[e]);
}

/* The significance that an equation has from its own data. */
static inline double anchor(const equations *system, int64_t e) {
    return larger(system->firm[e] / total_of(system, e), share_of_range(system, e));
}

/* `involved` gets the unknowns of the equations in `noise`, and `sums` their terms in each. */
static void spread(const equations *system, const bool *noise, bool *involved, double *sums) {
    const check_matrix A = system->problem->A, H = system->problem->H;
    const int64_t n = system->problem->n, m = system->problem->m;
    const bool *noisy_column = noise + system->primal_count;
    double *column_sums = sums + system->primal_count;
    memset(sums, 0, (size_t)system->count * sizeof *sums);
    for (int64_t i = 0; i < m; i++)
        if (noise[n + i]) EACH_ENTRY(k, A, i) involved[column_of(A, k)] = true;
    bool any_column = false, any_x = false;
    for (int64_t j = 0; system->duals && j < n; j++) {
        any_column |= noisy_column[j];
        if (noisy_column[j]) EACH_ENTRY(k, H, j) involved[column_of(H, k)] = true;
    }
    for (int64_t j = 0; j < n; j++) {
        involved[j] |= noise[j];
        if (!involved[j] || system->unknowns[j] == 0) continue;
        any_x = true;
        sums[j] = system->unknowns[j];
        if (system->duals)
            EACH_ENTRY(k, H, j) column_sums[column_of(H, k)] += fabs(H.values[k]) * sums[j];
    }
    for (int64_t i = 0; any_x && i < m; i++) {
        double sum = 0;
        EACH_ENTRY(k, A, i) sum += fabs(A.values[k]) * sums[column_of(A, k)];
        sums[n + i] = sum;
    }
    for (int64_t i = 0; any_column && i < m; i++) {
        double size = system->unknowns[n + i];
        if (size == 0) continue;
        if (!involved[n + i]) EACH_ENTRY(k, A, i) involved[n + i] |= noisy_column[column_of(A, k)];
        if (involved[n + i])
            EACH_ENTRY(k, A, i) column_sums[column_of(A, k)] += fabs(A.values[k]) * size;
    }
}

/* The usual case: the doubtful equations lie in a region of noise. It grows until its unknowns have
 * a negligible share in the equations outside it, and every path from the data enters by such a
 * share. Returns the bound on the region's significance, which is infinite if there is none. */
static double bound_on_noise(const equations *system, double resolution, bool *noise,
                             bool *involved, double *sums) {
    double inside = 0;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int64_t e = 0; e < system->count; e++)
            if (noise[e]) inside = larger(inside, anchor(system, e));
        if (inside > resolution) break;
        spread(system, noise, involved, sums);
        for (int64_t u = 0; u < system->unknown_count; u++)
            if (involved[u]) inside = larger(inside, system->in_objective[u]);
        double entering = 0;
        for (int64_t e = 0; e < system->count; e++) {
            if (noise[e] || sums[e] == 0) continue;
            double share = sums[e] / total_of(system, e);
            entering = larger(entering, share);
            noise[e] = share > resolution;
        }
        if (entering <= resolution) return larger(inside, entering);
    }
    return INFINITY;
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

bool weigh_errors(const equations *system, double resolution, double *weighed) {
    const int64_t count = system->count;
    bool doubtful = false, finite = true;
    for (int64_t e = 0; e < count; e++) {
        weighed[e] = relative_error(system, e);
        doubtful |= weighed[e] > resolution;
        finite &= isfinite(weighed[e]) && isfinite(system->terms[e]);
    }
    if (!doubtful || !finite) return true;

    double *space = malloc(3 * (size_t)count * sizeof *space);
    bool *noise = zeros(count + system->unknown_count, sizeof *noise), done = space && noise;
    if (done) {
        for (int64_t e = 0; e < count; e++) noise[e] = weighed[e] > resolution;
        double bound = bound_on_noise(system, resolution, noise, noise + count, space);
        if (bound <= resolution) {
            for (int64_t e = 0; e < count; e++)
                if (noise[e]) weighed[e] = smaller(weighed[e], 1) * bound;
        } else {
            graph links;
            done = graph_build(system, &links) &&
                   weigh_on(&links, system, resolution, space, weighed);
            graph_free(&links);
        }
    }
    free(space);
    free(noise);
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
    return most * system->multipliers[place];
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
        double distance = system->distances[e], share = distance / total_of(system, e);
        /* A distance beyond the equation's terms is that to its other bound, which is data. */
        double weight = share > 2 ? 1 : share * significance[e];
        weight *= RELIEF * multiplier_significance(&links, system, e, significance);
        *total += system->multipliers[e] * distance * smaller(weight, 1);
    }
    graph_free(&links);
    free(anchors);
    return done;
}
