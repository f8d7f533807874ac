"""Presolve a model that has no variables, which the manual's routines refuse."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import DTypeLike

from .._native.corrected import CorrectedReduction
from .._native.corrected_history import ARRAYS, Records
from .._native.state import State
from .._restoring.restorer import Restorer
from ..archive import format2
from ..control import Control
from ..presolved import Presolved, restorer_of
from ..presolver import presolve
from ..problem import Problem


def presolve_without_columns(
    problem: Problem,
    control: Control,
    *,
    dtype: DTypeLike = np.float64,
    index_dtype: DTypeLike = np.int32,
    **_: object,
) -> Presolved:
    """Our engine judges the rows beside one fixed column, which is then left out of its history.

    Nothing remains of such a model, whatever the controls and the engine.
    """
    with_column = Problem(
        *([0.0], np.zeros((problem.m, 1)), problem.c_l, problem.c_u),
        x_l=0,
        x_u=0,
        f=problem.f,
        maximize=problem.maximize,
        row_names=problem.row_names,
    )
    with presolve(with_column, dtype=dtype, index_dtype=index_dtype) as presolved:
        padded = restorer_of(presolved).reduction
        assert isinstance(padded, CorrectedReduction)
        library, parts = padded.state.library, format2.take_apart(padded)
    records = Records.from_arrays(library, *(parts[name] for name in ARRAYS))
    of_rows = records.fields[records.shape("has_column") == 0]
    # The record of an empty row lists no indices and no values.
    history = of_rows.view(library.index_dtype), records.indices[:0], records.values[:0]
    parts.update(zip(ARRAYS, history, strict=True))
    reduction = format2.put_together(State(library, control), problem, parts, of_rows.size)
    inform = replace(presolved.inform, nbr_transforms=of_rows.size)
    return Presolved(Restorer(problem, reduction, inform, {}))
