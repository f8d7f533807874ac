"""A linear or quadratic program."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._base.arrays import (
    Matrix,
    Vector,
    bound_vector,
    check_structure,
    empty_matrix,
    finite_vector,
    real_array,
    sparse_matrix,
    symmetric_matrix,
    trusted_matrix,
)
from ._base.tables import html_table
from .errors import InvalidProblem


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Minimise f + g'x + x'Hx/2 subject to c_l <= Ax <= c_u and x_l <= x <= x_u.

    The arguments are copied and checked. A missing bound is infinite. `H` is the full symmetric
    matrix or one triangle of it. With `maximize`, the same objective is maximised instead.
    """

    g: Vector
    A: Matrix
    c_l: Vector
    c_u: Vector
    x_l: Vector
    x_u: Vector
    H: Matrix
    f: float
    maximize: bool
    name: str
    row_names: Sequence[str] | None
    column_names: Sequence[str] | None

    def __init__(
        self,
        g: ArrayLike,
        A: Any = None,
        c_l: ArrayLike | None = None,
        c_u: ArrayLike | None = None,
        x_l: ArrayLike | None = None,
        x_u: ArrayLike | None = None,
        H: Any = None,
        f: float = 0.0,
        *,
        maximize: bool = False,
        name: str = "",
        row_names: Sequence[str] | None = None,
        column_names: Sequence[str] | None = None,
    ) -> None:
        gradient = real_array("g", g)
        if gradient.ndim != 1:
            raise InvalidProblem(f"g has shape {gradient.shape}, but must be a vector")
        n = gradient.size
        no_rows = A is None or (isinstance(A, list | tuple) and not A)
        A = empty_matrix(0, n) if no_rows else sparse_matrix("A", A)
        m = A.shape[0]
        if A.shape[1] != n:
            raise InvalidProblem(f"A has {A.shape[1]} columns, but g has {n} entries")
        H = empty_matrix(n, n) if H is None else sparse_matrix("H", H)
        if H.shape != (n, n):
            raise InvalidProblem(f"H has shape {H.shape}, but g has {n} entries")
        vars(self).update(
            g=finite_vector("g", gradient, n),
            A=A,
            c_l=bound_vector("c_l", c_l, m, -np.inf),
            c_u=bound_vector("c_u", c_u, m, np.inf),
            x_l=bound_vector("x_l", x_l, n, -np.inf),
            x_u=bound_vector("x_u", x_u, n, np.inf),
            H=symmetric_matrix("H", H),
            f=float(finite_vector("f", f, 1)[0]),
            maximize=bool(maximize),
            name=str(name),
            row_names=_names("row_names", row_names, m),
            column_names=_names("column_names", column_names, n),
        )

    @property
    def n(self) -> int:
        """The number of variables."""
        return self.g.size

    @property
    def m(self) -> int:
        """The number of constraints."""
        return self.c_l.size

    def objective(self, x: ArrayLike) -> float:
        """f + g'x + x'Hx/2."""
        point = finite_vector("x", x, self.n)
        check_structure("H", self.H)
        return float(self.f + point @ (self.g + 0.5 * (self.H @ point)))

    def as_minimization(self) -> Problem:
        """This problem if it minimises, or else the one that minimises its negated objective."""
        if not self.maximize:
            return self
        return trusted_problem(vars(self), g=-self.g, H=-self.H, f=-self.f, maximize=False)

    @staticmethod
    def from_qpsolvers(model: Any) -> Problem:
        """The problem of a `qpsolvers.Problem`."""
        from .interop import from_qpsolvers

        return from_qpsolvers(model)

    def to_qpsolvers(self) -> Any:
        """This problem as a `qpsolvers.Problem`."""
        from .interop import to_qpsolvers

        return to_qpsolvers(self)

    @staticmethod
    def from_highs(model: Any, *, relax_integers: bool = False) -> Problem:
        """The problem of a highspy model."""
        from .interop import from_highs

        return from_highs(model, relax_integers=relax_integers)

    def to_highs(self) -> Any:
        """A `highspy.Highs` that holds this problem."""
        from .interop import to_highs

        return to_highs(self)

    if not TYPE_CHECKING:

        def __getattr__(self, attribute):
            """A reduced problem picks its names out of the original's when they are first read."""
            try:
                names, kept = vars(self)["_unpicked"][attribute]
            except KeyError:
                raise AttributeError(f"'Problem' object has no attribute {attribute!r}") from None
            picked = None if names is None else tuple(map(names.__getitem__, kept.tolist()))
            return vars(self).setdefault(attribute, picked)

    def __repr__(self) -> str:
        kind = "QP" if self.H.nnz else "LP"
        label = f" {self.name!r}" if self.name else ""
        return f"<Problem{label}: {kind}, {self.m} rows, {self.n} columns, {self.A.nnz} entries>"

    def _repr_html_(self) -> str:
        rows = [
            ("sense", "maximise" if self.maximize else "minimise"),
            *sizes_of(self).items(),
            ("equality rows", int((self.c_l == self.c_u).sum())),
            ("free columns", int((np.isinf(self.x_l) & np.isinf(self.x_u)).sum())),
        ]
        return html_table(f"{'QP' if self.H.nnz else 'LP'} {self.name}", (), rows)


def check_indices(problem: Problem) -> None:
    """Refuse indices that were changed after construction so that SciPy would crash on them."""
    check_structure("A", problem.A)
    check_structure("H", problem.H)


def sizes_of(problem: Problem) -> dict[str, int]:
    """The sizes that tables show."""
    return {
        "rows": problem.m,
        "columns": problem.n,
        "entries of A": problem.A.nnz,
        "entries of H": problem.H.nnz,
    }


def trusted_problem(attributes: dict[str, Any], **changes: Any) -> Problem:
    """A problem on these very arrays, neither copied nor checked."""
    problem = object.__new__(Problem)
    vars(problem).update(attributes, **changes)
    return problem


def copy_of(problem: Problem) -> Problem:
    """A problem that shares no array with this one. It is not checked again."""
    return trusted_problem(
        vars(problem),
        g=problem.g.copy(),
        A=_copy_of_matrix(problem.A),
        c_l=problem.c_l.copy(),
        c_u=problem.c_u.copy(),
        x_l=problem.x_l.copy(),
        x_u=problem.x_u.copy(),
        H=_copy_of_matrix(problem.H),
    )


def _copy_of_matrix(matrix: Matrix) -> Matrix:
    return trusted_matrix(
        np.array(matrix.data), np.array(matrix.indices), np.array(matrix.indptr), matrix.shape
    )


def _names(label: str, names: Sequence[str] | None, size: int) -> tuple[str, ...] | None:
    if names is None:
        return None
    if len(names) != size:
        raise InvalidProblem(f"{label} has {len(names)} entries, but {size} are needed")
    return tuple(map(str, names))
