/* What factorising the optimality conditions would cost, without doing it.
 *
 * The graph has a node for each column and each row, and an edge for each entry of A and H.
 * Eliminating a node joins its neighbours into a clique. Sparse solvers take the node of least
 * degree first, and so does this count. It is Amestoy, Davis and Duff's approximate minimum degree
 * in its plainest form: a clique is kept as a list of members, under the number of the node that
 * made it. */
#include "internal.h"

enum { LIVE, CLIQUE, GONE };
enum { LEAST_FOR_HUB = 64, HUB_OPERATIONS = 30 };

typedef struct {
    int64_t start, length; /* in `links`: its live neighbours and its cliques */
    int64_t degree, next, previous;
    int64_t *members, size; /* once it is a clique. A hub has its own number for a size */
    int64_t outside;        /* how many of those are not in the newest clique */
    int64_t seen_by;
    int state;
} node;

typedef struct {
    node *nodes;
    int64_t *links, *first_of_degree, *gathered;
    int64_t count, left, hubs, least_degree;
    uint64_t *hub_sets; /* for each node or clique, so many words with a bit for each hub beside it */
    int64_t words;
    double entries, operations;
    int64_t *order; /* if it is wanted */
} elimination;

static void enqueue(elimination *work, int64_t i, int64_t degree) {
    node *own = &work->nodes[i];
    own->degree = degree = degree < work->count ? degree : work->count;
    own->previous = -1;
    own->next = work->first_of_degree[degree];
    if (own->next >= 0) work->nodes[own->next].previous = i;
    work->first_of_degree[degree] = i;
    if (degree < work->least_degree) work->least_degree = degree;
}

static void dequeue(elimination *work, int64_t i) {
    const node *own = &work->nodes[i];
    if (own->next >= 0) work->nodes[own->next].previous = own->previous;
    *(own->previous >= 0 ? &work->nodes[own->previous].next : &work->first_of_degree[own->degree]) =
        own->next;
}

/* A hub has so many neighbours that it is left to the end, and searching its list would take long.
 * The limit is raised while the hubs, all joined to each other, would cost much beside the rest. */
static int64_t choose_hubs(elimination *work, double links) {
    for (int64_t limit = LEAST_FOR_HUB;; limit *= 2) {
        work->hubs = 0;
        for (int64_t i = 0; i < work->count; i++) work->hubs += work->nodes[i].degree > limit;
        bool is_cheap = pow((double)work->hubs, 3) / 3 <= HUB_OPERATIONS * links;
        if (is_cheap || (double)limit > 10 * sqrt((double)work->count)) return limit;
    }
}

static uint64_t *hubs_of(const elimination *work, const node *own) {
    return work->hub_sets + (own - work->nodes) * work->words;
}

static void link_to(elimination *work, node *own, int64_t other) {
    int64_t hub = work->nodes[other].size;
    if (own->state == GONE) return;
    if (work->nodes[other].state == GONE)
        hubs_of(work, own)[hub / 64] |= (uint64_t)1 << (hub % 64);
    else
        work->links[own->start + own->length++] = other;
}

static void join(elimination *work, int64_t one, int64_t other) {
    link_to(work, &work->nodes[one], other);
    link_to(work, &work->nodes[other], one);
}

static bool build(elimination *work, const check_problem *problem) {
    const check_matrix A = problem->A, H = problem->H;
    const int64_t n = problem->n;
    node *nodes = work->nodes;
    for (int64_t i = 0; i < problem->m; i++)
        EACH_ENTRY(k, A, i) nodes[column_of(A, k)].degree++, nodes[n + i].degree++;
    for (int64_t j = 0; j < n; j++)
        EACH_ENTRY(k, H, j) if (column_of(H, k) < j) nodes[column_of(H, k)].degree++, nodes[j].degree++;
    const int64_t edges = start_of(A, problem->m) + start_of(H, n) / 2;
    int64_t limit = choose_hubs(work, (double)edges), total = 0, hub = 0;
    for (int64_t i = 0; i < work->count; i++) {
        nodes[i].start = total;
        nodes[i].seen_by = work->first_of_degree[i] = -1;
        if (nodes[i].degree <= limit) {
            total += nodes[i].degree;
        } else {
            if (work->order) work->order[work->count - work->hubs + hub] = i;
            nodes[i].state = GONE, nodes[i].size = hub++;
        }
    }
    work->first_of_degree[work->count] = -1;
    work->words = (work->hubs + 63) / 64;
    work->links = zeros(total, sizeof(int64_t));
    work->hub_sets = zeros(work->count * work->words, sizeof(uint64_t));
    if (!work->links || !work->hub_sets) return false;
    for (int64_t i = 0; i < problem->m; i++) EACH_ENTRY(k, A, i) join(work, n + i, column_of(A, k));
    for (int64_t j = 0; j < n; j++)
        EACH_ENTRY(k, H, j) if (column_of(H, k) < j) join(work, j, column_of(H, k));
    for (int64_t i = 0; i < work->count; i++)
        if (nodes[i].state == LIVE) enqueue(work, i, nodes[i].length);
    work->left = work->count - work->hubs;
    return true;
}

/* The pivot's clique takes in an older one, or a node that goes with it. */
static void absorb(elimination *work, node *other, int64_t pivot) {
    uint64_t *hubs = hubs_of(work, &work->nodes[pivot]);
    for (int64_t word = 0; word < work->words; word++) hubs[word] |= hubs_of(work, other)[word];
    free(other->members);
    other->members = NULL;
    other->state = GONE;
}

static void count_column(elimination *work, int64_t pivot, int64_t own, int64_t entries) {
    const uint64_t *hubs = hubs_of(work, &work->nodes[pivot]);
    for (int64_t word = 0; word < work->words; word++) entries += __builtin_popcountll(hubs[word]);
    work->entries += (double)entries;
    work->operations += (double)entries * (double)entries;
    if (work->order) work->order[work->count - work->hubs - work->left] = own;
    work->left--;
}

/* Puts the pivot's live neighbours into `gathered`, and returns their number. */
static int64_t gather(elimination *work, int64_t pivot) {
    node *nodes = work->nodes;
    int64_t size = 0;
    nodes[pivot].state = CLIQUE;
    for (int64_t k = nodes[pivot].start; k < nodes[pivot].start + nodes[pivot].length; k++) {
        node *other = &nodes[work->links[k]];
        bool is_clique = other->state == CLIQUE;
        const int64_t *members = is_clique ? other->members : &work->links[k];
        for (int64_t at = 0; at < (is_clique ? other->size : 1); at++) {
            node *member = &nodes[members[at]];
            if (member->state != LIVE || member->seen_by == pivot) continue;
            member->seen_by = pivot;
            work->gathered[size++] = members[at];
        }
        if (is_clique) absorb(work, other, pivot);
    }
    return size;
}

/* Drops the links that the new clique covers. Returns the node's degree outside that clique. */
static int64_t prune(elimination *work, node *member, int64_t pivot) {
    int64_t *links = work->links + member->start, kept = 0, degree = 0;
    for (int64_t k = 0; k < member->length; k++) {
        node *other = &work->nodes[links[k]];
        if (links[k] == pivot) continue;
        if (other->state == CLIQUE && other->outside == 0) absorb(work, other, pivot);
        if (other->state == GONE || (other->state == LIVE && other->seen_by == pivot)) continue;
        degree += other->state == CLIQUE ? other->outside : 1;
        links[kept++] = links[k];
    }
    links[kept] = pivot; /* there is room, since the link that led to the pivot has gone */
    member->length = kept + 1;
    return degree;
}

static bool eliminate(elimination *work, int64_t pivot) {
    node *nodes = work->nodes, *clique = &nodes[pivot];
    dequeue(work, pivot);
    const int64_t size = gather(work, pivot);
    count_column(work, pivot, pivot, size);
    for (int64_t at = 0; at < size; at++) {
        const node *member = &nodes[work->gathered[at]];
        dequeue(work, work->gathered[at]);
        for (int64_t k = member->start; k < member->start + member->length; k++) {
            node *other = &nodes[work->links[k]];
            if (other->state != CLIQUE || other == clique) continue;
            other->outside = (other->seen_by == pivot ? other->outside : other->size) - 1;
            other->seen_by = pivot;
        }
    }
    if (!(clique->members = zeros(size, sizeof(int64_t)))) return false;
    int64_t staying = size;
    for (int64_t at = 0; at < size; at++) {
        node *member = &nodes[work->gathered[at]];
        if ((member->degree = prune(work, member, pivot)) > 0) {
            clique->members[clique->size++] = work->gathered[at];
        } else { /* it has no neighbour outside the clique, so it can go at once */
            absorb(work, member, pivot);
            count_column(work, pivot, work->gathered[at], --staying);
        }
    }
    for (int64_t at = 0; at < clique->size; at++)
        enqueue(work, clique->members[at], nodes[clique->members[at]].degree + clique->size - 1);
    return true;
}

int check_fill(const check_problem *problem, double most, check_factor_size *size, int64_t *order) {
    const int64_t count = problem->n + problem->m;
    elimination work = {.nodes = zeros(count, sizeof(node)),
                        .first_of_degree = zeros(count + 1, sizeof(int64_t)),
                        .gathered = zeros(count, sizeof(int64_t)),
                        .count = count,
                        .order = order};
    bool done = work.nodes && work.first_of_degree && work.gathered && build(&work, problem);
    while (done && work.left > 0 && work.operations <= most) {
        while (work.first_of_degree[work.least_degree] < 0) work.least_degree++;
        done = eliminate(&work, work.first_of_degree[work.least_degree]);
    }
    size->entries = work.entries + pow((double)work.hubs, 2) / 2;
    size->operations = work.operations + pow((double)work.hubs, 3) / 3;
    for (int64_t i = 0; work.nodes && i < count; i++) free(work.nodes[i].members);
    free(work.nodes);
    free(work.links);
    free(work.hub_sets);
    free(work.first_of_degree);
    free(work.gathered);
    return !done;
}
