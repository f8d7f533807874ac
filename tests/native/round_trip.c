/* Presolve and restore each problem of a file, for Valgrind to watch (double, 32-bit integers).
 *
 * A problem is four sizes (n, m, a_ne, h_ne), then the arrays in the order that they are read below.
 * What is restored is the reduced problem's starting point. Usage: round_trip FILE
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "presolve_ext.h"

static void *blocks[64];
static int block_count;

static void *block(size_t count, size_t size) {
    return blocks[block_count++] = malloc(count * size + 1);
}

static void *load(FILE *file, size_t count, size_t size) {
    void *values = block(count, size);
    if (fread(values, size, count, file) != count) exit(2);
    return values;
}

static struct presolve_ext_problem point(ipc_ n, ipc_ m) {
    struct presolve_ext_problem p = {.n = n, .m = m};
    p.x = block(n, sizeof(double));
    p.y = block(m, sizeof(double));
    p.z = block(n, sizeof(double));
    return p;
}

/* Branching on every value makes Valgrind report one that was never set. */
static int all_finite(const double *values, ipc_ count) {
    for (ipc_ i = 0; i < count; i++)
        if (!isfinite(values[i])) return 0;
    return 1;
}

static int round_trip(const struct presolve_ext_problem *problem) {
    struct presolve_ext_options options = {.get_y_bounds = true, .get_z_bounds = true};
    struct presolve_control_type control;
    struct presolve_inform_type inform;
    void *data;
    ipc_ status;
    int restored = 0;

    presolve_initialize(&data, &control, &status);
    control.transf_buffer_size = control.max_nbr_transforms;
    presolve_ext_apply(data, &control, &options, problem, &inform);
    if (inform.status == 0) {
        struct presolve_ext_problem start = point(problem->n, problem->m);
        struct presolve_ext_problem full = point(problem->n, problem->m);
        presolve_ext_sizes(data, &start);
        presolve_ext_export(data, &start);
        void *copy = presolve_ext_copy(data);
        presolve_ext_restore(copy, &control, &options, &start, &full, &inform);
        restored = inform.status == 0 && all_finite(full.x, full.n) && all_finite(full.y, full.m) &&
                   all_finite(full.z, full.n);
        presolve_terminate(&copy, &control, &inform);
    }
    presolve_terminate(&data, &control, &inform);
    return restored;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    ipc_ sizes[4];
    int restored = 0;

    if (!file) return 2;
    while (fread(sizes, sizeof sizes, 1, file) == 1) {
        struct presolve_ext_problem p = {sizes[0], sizes[1], sizes[2], sizes[3]};
        p.a_ptr = load(file, p.m + 1, sizeof(ipc_));
        p.a_col = load(file, p.a_ne, sizeof(ipc_));
        p.h_ptr = load(file, p.n + 1, sizeof(ipc_));
        p.h_col = load(file, p.h_ne, sizeof(ipc_));
        p.a_val = load(file, p.a_ne, sizeof(double));
        p.h_val = load(file, p.h_ne, sizeof(double));
        p.g = load(file, p.n, sizeof(double));
        p.c_l = load(file, p.m, sizeof(double));
        p.c_u = load(file, p.m, sizeof(double));
        p.x_l = load(file, p.n, sizeof(double));
        p.x_u = load(file, p.n, sizeof(double));
        restored += round_trip(&p);
        while (block_count > 0) free(blocks[--block_count]);
    }
    fclose(file);
    printf("%d restored\n", restored);
    return 0;
}
