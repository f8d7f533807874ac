/* A sparse LDL' that finds one row of L at a time, by Liu's elimination tree.
 *
 * It does not pivot. The caller shifts the diagonal up for columns and down for rows, which makes
 * the matrix quasi-definite, and such a matrix has factors in any order (Vanderbei, 1995). So one
 * order serves whichever places are left out, and they cost nothing. */
#include "factor.h"

/* With no room for entries yet it counts, and else it fills, moving each start on to the next. */
static inline void enter(factor *own, int64_t one, int64_t other, int64_t source) {
    bool is_later = own->position[one] > own->position[other];
    int64_t rank = own->position[is_later ? one : other];
    if (!own->sources) {
        own->starts[rank + 2]++;
        return;
    }
    own->others[own->starts[rank + 1]] = (int32_t)(is_later ? other : one);
    own->sources[own->starts[rank + 1]++] = source;
}

static void enter_all(factor *own, const check_problem *problem) {
    const check_matrix A = problem->A, H = problem->H;
    for (int64_t i = 0; i < problem->m; i++)
        EACH_ENTRY(k, A, i) enter(own, problem->n + i, column_of(A, k), k);
    for (int64_t j = 0; j < problem->n; j++)
        EACH_ENTRY(k, H, j) if (column_of(H, k) < j) enter(own, j, column_of(H, k), -1 - k);
}

bool factor_prepare(factor *own, const check_problem *problem, const int64_t *order) {
    const int64_t count = own->count = problem->n + problem->m;
    if (count > INT32_MAX) return false;
    own->order = zeros(4 * count + 2, sizeof(int64_t));
    own->position = zeros(4 * count, sizeof(int32_t));
    own->work = zeros(2 * count, sizeof(double));
    if (!own->order || !own->position || !own->work) return false;
    own->column_starts = own->order + count;
    own->column_ends = own->order + 2 * count;
    own->starts = own->order + 3 * count;
    own->parent = own->position + count;
    own->mark = own->position + 2 * count;
    own->stack = own->position + 3 * count;
    own->inverse_pivots = own->work + count;
    for (int32_t rank = 0; rank < count; rank++) own->position[own->order[rank] = order[rank]] = rank;
    enter_all(own, problem);
    for (int64_t rank = 0; rank < count; rank++) own->starts[rank + 2] += own->starts[rank + 1];
    own->others = zeros(own->starts[count + 1], sizeof(int32_t));
    own->sources = zeros(own->starts[count + 1], sizeof(int64_t));
    if (!own->others || !own->sources) return false;
    enter_all(own, problem);
    return true;
}

void factor_free(factor *own) {
    void *blocks[] = {own->order,   own->position, own->work,  own->others,
                      own->sources, own->rows,     own->values};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++) free(blocks[k]);
}

/* A row of L has entries on the paths up the tree from its entries in the matrix. */
void factor_analyse(factor *own, const bool *is_in, check_factor_size *size) {
    int32_t row = 0, *parent = own->parent, *mark = own->mark;
    int64_t *lengths = own->column_ends;
    for (int64_t rank = 0; rank < own->count; rank++) {
        const int64_t place = own->order[rank];
        if ((own->position[place] = is_in[place] ? row : -1) < 0) continue;
        parent[row] = -1, mark[row] = row, lengths[row] = 0;
        for (int64_t k = own->starts[rank]; k < own->starts[rank + 1]; k++) {
            for (int32_t at = own->position[own->others[k]]; at >= 0 && mark[at] != row;) {
                if (parent[at] < 0) parent[at] = row;
                lengths[at]++, mark[at] = row, at = parent[at];
            }
        }
        row++;
    }
    own->size = row;
    *size = (check_factor_size){0, 0};
    for (int32_t column = 0; column < row; column++) {
        own->column_starts[column] = (int64_t)size->entries;
        size->entries += (double)lengths[column];
        size->operations += (double)lengths[column] * (double)lengths[column];
    }
}

static bool make_room(factor *own) {
    /* The last column has no entries, so it starts where they all end. */
    const int64_t entries = own->size ? own->column_starts[own->size - 1] : 0;
    if (own->values && entries <= own->room) return true;
    free(own->rows);
    free(own->values);
    own->room = entries + entries / 8;
    own->rows = zeros(own->room, sizeof(int32_t));
    own->values = own->rows ? zeros(own->room, sizeof(double)) : NULL;
    return own->values != NULL;
}

/* Spreads the place's entries over `work`. Returns where its row of L begins in `stack`. */
static int64_t scatter(factor *own, const check_problem *problem, int64_t rank, int32_t row) {
    int32_t *stack = own->stack, *mark = own->mark;
    int64_t top = own->size;
    mark[row] = row;
    for (int64_t k = own->starts[rank]; k < own->starts[rank + 1]; k++) {
        int32_t at = own->position[own->others[k]];
        if (at < 0) continue;
        int64_t source = own->sources[k], length = 0;
        own->work[at] += source < 0 ? problem->H.values[-1 - source] : problem->A.values[source];
        for (; mark[at] != row; at = own->parent[at]) mark[stack[length++] = at] = row;
        while (length) stack[--top] = stack[--length];
    }
    return top;
}

/* Takes a multiple of a column of L off the vector. Fill makes many columns one dense run. */
static inline void subtract(const factor *own, int32_t column, double multiple,
                            double *restrict vector) {
    const int64_t first = own->column_starts[column], length = own->column_ends[column] - first;
    const int32_t *rows = own->rows + first;
    const double *restrict values = own->values + first;
    if (length > 4 && rows[length - 1] - rows[0] == length - 1) {
        vector += rows[0];
        for (int64_t k = 0; k < length; k++) vector[k] -= values[k] * multiple;
    } else {
        for (int64_t k = 0; k < length; k++) vector[rows[k]] -= values[k] * multiple;
    }
}

/* `diagonal` and `shifts` go by place. No pivot may be nearer to 0 than its shift. */
bool factor_compute(factor *own, const check_problem *problem, const double *diagonal,
                    const double *shifts) {
    if (!make_room(own)) return false;
    double *work = own->work;
    for (int64_t rank = 0; rank < own->count; rank++) {
        const int64_t place = own->order[rank];
        const int32_t row = own->position[place];
        if (row < 0) continue;
        double pivot = diagonal[place] + shifts[place];
        work[row] = 0;
        own->column_ends[row] = own->column_starts[row];
        for (int64_t top = scatter(own, problem, rank, row); top < own->size; top++) {
            const int32_t column = own->stack[top];
            const double value = work[column], entry = value * own->inverse_pivots[column];
            work[column] = 0;
            subtract(own, column, value, work);
            pivot -= entry * value;
            own->rows[own->column_ends[column]] = row;
            own->values[own->column_ends[column]++] = entry;
        }
        own->inverse_pivots[row] = 1 / (pivot / shifts[place] >= 1 ? pivot : shifts[place]);
    }
    return true;
}

/* In place. What is not in the matrix stays as it is. */
void factor_solve(const factor *own, double *by_place) {
    double *work = own->work;
    for (int64_t place = 0; place < own->count; place++)
        if (own->position[place] >= 0) work[own->position[place]] = by_place[place];
    for (int32_t column = 0; column < own->size; column++) subtract(own, column, work[column], work);
    for (int64_t column = own->size - 1; column >= 0; column--) {
        double sum = work[column] * own->inverse_pivots[column];
        for (int64_t k = own->column_starts[column]; k < own->column_ends[column]; k++)
            sum -= own->values[k] * work[own->rows[k]];
        work[column] = sum;
    }
    for (int64_t place = 0; place < own->count; place++)
        if (own->position[place] >= 0) by_place[place] = work[own->position[place]];
}
