/* Presolve a small QP through GALAHAD's own C interface, using each of its seven functions.
 *
 *   minimise x0^2/2 + x1^2/2 + 2 x2 + x3
 *   subject to x0 + x1 + x2 >= 4,  x3 >= 1,  x2 = 2,  0 <= x0, x1, x3 <= 10
 *
 * Presolve removes x2 and x3, and the rest is solved by x0 = x1 = 1 with multiplier 1.
 * Usage: seven_functions SPECFILE
 */
#include <stdio.h>

#include "galahad_presolve.h"

enum { N = 4, M = 2, A_NE = 4, H_NE = 2 };

static void print_vector(const char *name, const rpc_ *values, int length) {
    printf("%s", name);
    for (int i = 0; i < length; i++) printf(" %g", (double)values[i] + 0.0);
    printf("\n");
}

int main(int argc, char **argv) {
    const ipc_ H_row[] = {0, 1}, H_col[] = {0, 1};
    const ipc_ A_row[] = {0, 0, 0, 1}, A_col[] = {0, 1, 2, 3};
    const rpc_ H_val[] = {1, 1}, A_val[] = {1, 1, 1, 1}, g[] = {0, 0, 2, 1};
    const rpc_ c_l[] = {4, 1}, c_u[] = {1e20, 1e20};
    const rpc_ x_l[] = {0, 0, 2, 0}, x_u[] = {10, 10, 2, 10};

    void *data;
    struct presolve_control_type control;
    struct presolve_inform_type inform;
    ipc_ status, n, m, h_ne, a_ne;

    if (argc != 2) return 2;
    presolve_initialize(&data, &control, &status);
    control.f_indexing = false;
    presolve_read_specfile(&control, argv[1]);
    printf("max_nbr_passes %d\n", (int)control.max_nbr_passes);

    presolve_import_problem(&control, &data, &status, N, M, "coordinate", H_NE, H_row, H_col, NULL,
                            H_val, g, 0, "coordinate", A_NE, A_row, A_col, NULL, A_val, c_l, c_u,
                            x_l, x_u, &n, &m, &h_ne, &a_ne);
    printf("import %d\n", (int)status);
    if (status != 0) return 1;
    printf("size %d %d\n", (int)n, (int)m);

    struct {
        ipc_ H_col[H_NE], H_ptr[N + 1], A_col[A_NE], A_ptr[M + 1];
        rpc_ H_val[H_NE], A_val[A_NE], g[N], f;
        rpc_ c_l[M], c_u[M], y_l[M], y_u[M], x_l[N], x_u[N], z_l[N], z_u[N];
    } r;
    presolve_transform_problem(&data, &status, n, m, h_ne, r.H_col, r.H_ptr, r.H_val, r.g, &r.f,
                               a_ne, r.A_col, r.A_ptr, r.A_val, r.c_l, r.c_u, r.x_l, r.x_u, r.y_l,
                               r.y_u, r.z_l, r.z_u);
    printf("transform %d\n", (int)status);
    print_vector("f", &r.f, 1);
    print_vector("c_l", r.c_l, m);

    const rpc_ x_in[N] = {1, 1}, c_in[N] = {2}, y_in[N] = {1}, z_in[N] = {0, 0};
    rpc_ x[N], c[N], y[N], z[N];
    presolve_restore_solution(&data, &status, n, m, x_in, c_in, y_in, z_in, N, M, x, c, y, z);
    printf("restore %d\n", (int)status);
    if (status != 0) return 1;
    print_vector("x", x, N);
    print_vector("y", y, M);

    presolve_information(&data, &inform, &status);
    printf("transformed %s\n", inform.nbr_transforms > 0 ? "yes" : "no");
    presolve_terminate(&data, &control, &inform);
    return 0;
}
