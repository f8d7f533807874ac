/* Searches on the graph that links each equation with its unknowns. */
#include "internal.h"

enum { LEARNING_STEPS = 3, SCALING_STEPS = 6 };

/* With no links yet it counts, and else it fills, moving each start on to the next one. */
static inline void add(adjacency *lists, int64_t node, int64_t other, double value) {
    if (value == 0) return;
    if (lists->links)
        lists->links[lists->starts[node + 1]++] = (link){other, fabs(value)};
    else
        lists->starts[node + 2]++;
}

static inline void connect(graph *built, int64_t equation, int64_t unknown, double value) {
    add(&built->by_equation, equation, unknown, value);
    add(&built->by_unknown, unknown, equation, value);
}

static void connect_all(const equations *system, graph *built) {
    const check_matrix A = system->problem->A, H = system->problem->H;
    const int64_t n = system->problem->n, columns = system->primal_count;
    for (int64_t j = 0; j < n; j++) {
        connect(built, j, j, 1);
        if (system->duals)
            EACH_ENTRY(k, H, j) connect(built, columns + j, column_of(H, k), H.values[k]);
    }
    for (int64_t i = 0; i < system->problem->m; i++) {
        EACH_ENTRY(k, A, i) {
            connect(built, n + i, column_of(A, k), A.values[k]);
            if (system->duals) connect(built, columns + column_of(A, k), n + i, A.values[k]);
        }
    }
}

static bool make_room(adjacency *lists, int64_t nodes) {
    for (int64_t node = 0; node < nodes; node++) lists->starts[node + 2] += lists->starts[node + 1];
    lists->links = malloc(((size_t)lists->starts[nodes + 1] + 1) * sizeof(link));
    return lists->links != NULL;
}

bool graph_build(const equations *system, graph *built) {
    *built = (graph){{zeros(system->count + 1, sizeof(int64_t)), NULL},
                     {zeros(system->unknown_count + 1, sizeof(int64_t)), NULL}};
    if (!built->by_equation.starts || !built->by_unknown.starts) return false;
    connect_all(system, built);
    if (!make_room(&built->by_equation, system->count) ||
        !make_room(&built->by_unknown, system->unknown_count))
        return false;
    connect_all(system, built);
    return true;
}

void graph_free(graph *built) {
    free(built->by_equation.starts);
    free(built->by_equation.links);
    free(built->by_unknown.starts);
    free(built->by_unknown.links);
}

/* Unknowns by significance, the largest on top. One that rises is pushed again. */
typedef struct {
    link *items;
    int64_t count;
} heap;

static void push(heap *queue, link item) {
    int64_t at = queue->count++;
    for (; at > 0 && queue->items[(at - 1) / 2].size < item.size; at = (at - 1) / 2)
        queue->items[at] = queue->items[(at - 1) / 2];
    queue->items[at] = item;
}

static link pop(heap *queue) {
    link *items = queue->items, top = items[0], last = items[--queue->count];
    int64_t at = 0;
    for (int64_t child = 1; child < queue->count; at = child, child = 2 * at + 1) {
        child += child + 1 < queue->count && items[child + 1].size > items[child].size;
        if (items[child].size <= last.size) break;
        items[at] = items[child];
    }
    items[at] = last;
    return top;
}

static void pass_on(const graph *links, const equations *system, int64_t e, double significance,
                    double whole, double *of_unknowns, heap *queue) {
    double total = total_of(system, e);
    EACH_LINK(at, links->by_equation, e) {
        double share = at->size * system->unknowns[at->other] / total;
        if (share >= whole) share = 1;
        if (significance * share <= of_unknowns[at->other]) continue;
        of_unknowns[at->other] = significance * share;
        if (queue) push(queue, (link){at->other, significance * share});
    }
}

/* Dijkstra's method, with products of shares for lengths. An equation rises at most once.
 * A share of `whole` or more counts as 1. */
bool graph_significance(const graph *links, const equations *system, const double *anchors,
                        double whole, double *significance) {
    const int64_t unknowns = system->unknown_count;
    size_t most = (size_t)(unknowns + links->by_equation.starts[system->count] + 1);
    heap queue = {malloc(most * sizeof(link)), 0};
    double *of_unknowns = zeros(unknowns, sizeof(double));
    bool done = queue.items && of_unknowns;
    if (done) {
        for (int64_t u = 0; u < unknowns; u++)
            of_unknowns[u] = smaller(system->in_objective[u] * system->objective_scale, 1);
        for (int64_t e = 0; e < system->count; e++)
            if ((significance[e] = anchors[e]) > 0)
                pass_on(links, system, e, anchors[e], whole, of_unknowns, NULL);
        for (int64_t u = 0; u < unknowns; u++)
            if (of_unknowns[u] > 0) push(&queue, (link){u, of_unknowns[u]});
        while (queue.count) {
            link top = pop(&queue);
            if (top.size < of_unknowns[top.other]) continue;
            EACH_LINK(at, links->by_unknown, top.other) {
                if (significance[at->other] >= top.size) continue;
                significance[at->other] = top.size;
                pass_on(links, system, at->other, top.size, whole, of_unknowns, &queue);
            }
        }
    }
    free(queue.items);
    free(of_unknowns);
    return done;
}

/* The upper one of an even number, by Hoare's selection. It reorders the values. */
static double median(double *values, int64_t count) {
    const int64_t middle = count / 2;
    for (int64_t first = 0, last = count - 1; first < last;) {
        double pivot = values[middle];
        int64_t up = first, down = last;
        while (up <= down) {
            while (values[up] < pivot) up++;
            while (values[down] > pivot) down--;
            if (up > down) break;
            double kept = values[up];
            values[up++] = values[down];
            values[down--] = kept;
        }
        if (down < middle) first = up;
        if (middle < up) last = down;
    }
    return count ? values[middle] : 0;
}

/* Each equation's terms, were each unknown of the size at which it typically fills one. */
bool graph_possible_terms(const graph *links, const equations *system, double rounded,
                          double *possible) {
    const int64_t count = system->count, unknowns = system->unknown_count;
    int64_t longest = 0;
    for (int64_t u = 0; u < unknowns; u++) {
        int64_t length = links->by_unknown.starts[u + 1] - links->by_unknown.starts[u];
        longest = length > longest ? length : longest;
    }
    double *filled = zeros(count + unknowns + longest, sizeof(double));
    if (!filled) return false;
    double *typical = filled + count, *reaches = typical + unknowns;
    for (int64_t e = system->problem->n; e < count; e++) /* a cost is a term, but a bound is not */
        filled[e] = system->terms[e] + (e >= system->primal_count ? system->data[e] : 0);
    for (int step = 0; step < LEARNING_STEPS; step++) {
        for (int64_t u = 0; u < unknowns; u++) {
            int64_t found = 0;
            EACH_LINK(at, links->by_unknown, u)
                if (filled[at->other] > 0) reaches[found++] = filled[at->other] / at->size;
            typical[u] = median(reaches, found);
        }
        for (int64_t e = 0; e < count; e++) {
            possible[e] = 0;
            EACH_LINK(at, links->by_equation, e) possible[e] += at->size * typical[at->other];
            /* An equation with no terms learns from its neighbours, and passes it on. */
            if (filled[e] <= rounded * possible[e]) filled[e] = possible[e];
        }
    }
    free(filled);
    return true;
}

static void balance(adjacency lists, int64_t nodes, const double *sums, const double *others,
                    double *own) {
    for (int64_t node = 0; node < nodes; node++) {
        double sum = sums[node];
        EACH_LINK(at, lists, node) sum -= others[at->other];
        own[node] = sum / larger((double)(lists.starts[node + 1] - lists.starts[node]), 1);
    }
}

/* The equations' scales by Curtis and Reid's least squares, on equations and unknowns in turn. */
bool graph_scales(const graph *links, const equations *system, double *scales) {
    const int64_t count = system->count, unknowns = system->unknown_count;
    double *in_equations = zeros(count + 2 * unknowns, sizeof(double));
    if (!in_equations) return false;
    double *in_unknowns = in_equations + count, *across = in_unknowns + unknowns;
    for (int64_t e = 0; e < count; e++) {
        EACH_LINK(at, links->by_equation, e) {
            double logarithm = at->size == 1 ? 0 : log(at->size);
            in_equations[e] += logarithm;
            in_unknowns[at->other] += logarithm;
        }
    }
    for (int step = 0; step < SCALING_STEPS; step++) {
        if (step) balance(links->by_unknown, unknowns, in_unknowns, scales, across);
        balance(links->by_equation, count, in_equations, across, scales);
    }
    const int64_t *starts = links->by_equation.starts;
    for (int64_t e = 0; e < count; e++) scales[e] = starts[e + 1] > starts[e] ? exp(-scales[e]) : 0;
    free(in_equations);
    return true;
}
