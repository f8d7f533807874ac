"""The C declarations of GALAHAD's interface and of native/interface/presolve_ext.h."""

from __future__ import annotations

from .._base.rules import FileName, Logical, Real
from ..control import FIELDS

# GALAHAD's C struct leaves the get_* flags out.
STRUCT_CONTROLS = [name for name in FIELDS if not name.startswith("get_")]

_MEMBERS = {Real: "rpc_ {};", Logical: "bool {};", FileName: "char {}[31];"}

_DECLARATIONS = """
typedef {real} rpc_;
typedef {integer} ipc_;

struct presolve_control_type {{ bool f_indexing; {controls} }};
struct presolve_inform_type {{ ipc_ status, nbr_transforms; char message[243]; }};
struct presolve_ext_problem {{
    ipc_ n, m, a_ne, h_ne;
    double f, q;
    void *a_ptr, *a_col, *a_val, *h_ptr, *h_col, *h_val, *g, *c_l, *c_u, *x_l, *x_u;
    void *x, *c, *y, *z, *y_l, *y_u, *z_l, *z_u, *row_map, *column_map;
}};
struct presolve_ext_options {{
    bool maximize, get_y_bounds, get_z_bounds;
    char *out_path, *errout_path, *history_path;
    int32_t *stop_flag;
}};
typedef struct presolve_control_type *control;
typedef struct presolve_inform_type *inform;
typedef struct presolve_ext_problem *problem;
typedef struct presolve_ext_options *options;

void presolve_initialize{suffix}(void **, control, ipc_ *);
void presolve_read_specfile{suffix}(control, char *);
void presolve_terminate{suffix}(void **, control, inform);
void presolve_ext_apply{suffix}(void *, control, options, problem, inform);
void presolve_ext_sizes{suffix}(void *, problem);
void presolve_ext_export{suffix}(void *, problem);
void *presolve_ext_copy{suffix}(void *);
void presolve_ext_restore{suffix}(void *, control, options, problem, problem, inform);
void presolve_ext_component{suffix}(void *, char *, ipc_, void **, ipc_ *, bool *);

void presolve_ext_tune{suffix}(void *, ipc_ *, bool);
void presolve_ext_restore_basis{suffix}(
    void *, control, options, problem, problem, void *, void *, inform);
ipc_ presolve_ext_restore_certificate{suffix}(void *, problem, problem);
ipc_ presolve_ext_complete_basis{suffix}(problem, void *, void *);
ipc_ presolve_ext_advance_basis{suffix}(void *, problem, void *);
ipc_ presolve_ext_load_history{suffix}(void *, char *);
bool presolve_ext_is_on_file{suffix}(void *);
double *presolve_ext_certificate{suffix}(void *);
ipc_ presolve_ext_record_shapes{suffix}(void *, ipc_);
void presolve_ext_describe_record{suffix}(ipc_, ipc_, ipc_ *, char *);
ipc_ presolve_ext_replay{suffix}(void *, problem, problem);
"""


def declarations(real: str, integer: str, suffix: str) -> str:
    """The text for cffi, given a variant's C types and the ending of its symbols."""
    controls = " ".join(
        _MEMBERS.get(type(FIELDS[name].metadata["rule"]), "ipc_ {};").format(name)
        for name in STRUCT_CONTROLS
    )
    return _DECLARATIONS.format(real=real, integer=integer, suffix=suffix, controls=controls)
