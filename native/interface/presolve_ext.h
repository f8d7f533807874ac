/* What GALAHAD's C interface to PRESOLVE lacks, on the same handle.
 *
 * Get a handle from presolve_initialize and free it with presolve_terminate. As in GALAHAD,
 * REAL_32 and INTEGER_64 select the variant, and the symbols end in _s, _64 or _s_64.
 * Real data is double in every variant, indices start at 0, and absent bounds are infinities.
 */
#ifndef PRESOLVE_EXT_H
#define PRESOLVE_EXT_H

#include <stdbool.h>
#include <stdint.h>

#include "galahad_precision.h"
#include "galahad_cfunctions.h"
#include "galahad_presolve.h"

#if defined(REAL_32) && defined(INTEGER_64)
#define PRESOLVE_EXT(name) presolve_ext_##name##_s_64
#elif defined(REAL_32)
#define PRESOLVE_EXT(name) presolve_ext_##name##_s
#elif defined(INTEGER_64)
#define PRESOLVE_EXT(name) presolve_ext_##name##_64
#else
#define PRESOLVE_EXT(name) presolve_ext_##name
#endif

/* The status of a problem that breaks the rules below, or has crossed bounds. */
#define PRESOLVE_EXT_NOT_CANONICAL (-900)

/* A and all of the symmetric H go by rows, with rising columns and finite, nonzero values.
 * On input the members from x on may be NULL; on output any pointer may, and is then skipped. */
struct presolve_ext_problem {
    ipc_ n, m, a_ne, h_ne;
    double f, q; /* q is the objective at x: output only */
    ipc_ *a_ptr, *a_col;
    double *a_val;
    ipc_ *h_ptr, *h_col;
    double *h_val;
    double *g, *c_l, *c_u, *x_l, *x_u;
    double *x, *c, *y, *z, *y_l, *y_u, *z_l, *z_u;
    ipc_ *row_map, *column_map; /* the original index of each row and column: output only */
};

struct presolve_ext_options {
    bool maximize; /* negate f, g and H on input */
    bool get_y_bounds, get_z_bounds;
    /* Existing files to use in place of the control's units, or NULL. */
    const char *out_path, *errout_path, *history_path;
    /* Set this from another thread to end the analysis early (corrected engine), or NULL. */
    int32_t *stop_flag;
};

/* Presolve a problem, once for each handle. */
void PRESOLVE_EXT(apply)(void *data, const struct presolve_control_type *control,
                         const struct presolve_ext_options *options,
                         const struct presolve_ext_problem *problem,
                         struct presolve_inform_type *inform);

/* After a status of 0 or 1: set the scalars of `reduced`, then fill its arrays. */
void PRESOLVE_EXT(sizes)(void *data, struct presolve_ext_problem *reduced);
void PRESOLVE_EXT(export)(void *data, const struct presolve_ext_problem *reduced);

/* A new handle with the same state, or NULL if memory is short. */
void *PRESOLVE_EXT(copy)(void *data);

/* Map x, y and z of `given` to those of `restored`. Without c, it is computed. Without y, only x
 * is restored. On upstream this uses the state up. On corrected it only reads it, so threads may
 * share a handle. */
void PRESOLVE_EXT(restore)(void *data, const struct presolve_control_type *control,
                           const struct presolve_ext_options *options,
                           const struct presolve_ext_problem *given,
                           const struct presolve_ext_problem *restored,
                           struct presolve_inform_type *inform);

/* Find a part of the state (see ext_component.F90): `length` values of type rpc_ or ipc_, or -1
 * if it is absent. An array is first replaced by one of `new_length`, unless that is negative. */
void PRESOLVE_EXT(component)(void *data, const char *name, ipc_ new_length, void **address,
                             ipc_ *length, bool *is_real);

/* The rest is on the corrected engine only. It serves the Python package, and may change. */

/* Before apply. The frequencies are those of doubleton equalities, free columns, parallel rows,
 * dependent equalities and dominated columns; a negative one follows the nearest of GALAHAD's. A
 * lean handle keeps no copy of the original problem, so restore leaves inactive multipliers alone. */
void PRESOLVE_EXT(tune)(void *data, const ipc_ frequencies[5], bool is_lean);

/* Restore with a basis, which may come out short; see engine/reductions/sparsification.F90.
 * Statuses are in HiGHS's numbers, those of the columns first. */
void PRESOLVE_EXT(restore_basis)(void *data, const struct presolve_control_type *control,
                                 const struct presolve_ext_options *options,
                                 const struct presolve_ext_problem *given,
                                 const struct presolve_ext_problem *restored,
                                 const int8_t *given_basis, int8_t *restored_basis,
                                 struct presolve_inform_type *inform);

/* Make such a basis of `problem` whole, and move z and y, in that order, to multipliers that suit
 * it. Returns 0, or 1 if the basis is singular, or -1 if memory is short. */
ipc_ PRESOLVE_EXT(complete_basis)(const struct presolve_ext_problem *problem, int8_t *statuses,
                                  double *multipliers);

/* These return a status. The first maps a ray x, or else a proof of infeasibility y, back. The
 * second maps x and y, both in the original numbering, on. The third reads a history that is in a
 * file into memory. */
ipc_ PRESOLVE_EXT(restore_certificate)(void *data, const struct presolve_ext_problem *given,
                                       const struct presolve_ext_problem *restored);
ipc_ PRESOLVE_EXT(advance)(void *data, const struct presolve_ext_problem *point);
ipc_ PRESOLVE_EXT(load_history)(void *data, const char *path);

/* As advance, with the statuses of a basis too. */
ipc_ PRESOLVE_EXT(advance_basis)(void *data, const struct presolve_ext_problem *point,
                                 int8_t *statuses);

/* Whether the history is in a file. */
bool PRESOLVE_EXT(is_on_file)(void *data);

/* After a status of -21 or -22: y, or a ray x, on the original problem. NULL if there is none. */
const double *PRESOLVE_EXT(certificate)(void *data);

/* Seven integers for each kind of record; see engine/core/records.F90. Returns the number of kinds. */
ipc_ PRESOLVE_EXT(record_shapes)(ipc_ *shapes, ipc_ room);

/* What a record of this kind removes, what its fate shows, and whether it keeps a basis. The phrase
 * is padded with blanks. */
void PRESOLVE_EXT(describe_record)(ipc_ kind, ipc_ reason, ipc_ effects[3], char phrase[80]);

/* Take f, g and the bounds of `given` through the history, to those of `reduced`. Restore then maps
 * back to the new problem. The history must be in memory, and made with the component
 * is_for_replay. Returns 0, or 1 if the history does not fit, or -21 with a certificate. */
ipc_ PRESOLVE_EXT(replay)(void *data, const struct presolve_ext_problem *given,
                          struct presolve_ext_problem *reduced);

/* For new rows: see engine/new_rows.F90. `rows` is a dense matrix by columns. */
bool PRESOLVE_EXT(rewrite)(void *data, ipc_ count, double *rows);
void PRESOLVE_EXT(origin)(void *data, double *x);

#endif
