"""GALAHAD as released must not be let read outside its arrays."""

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve.presolved import restorer_of


@pytest.mark.parametrize("rows", [1, 2, 5])
def test_rows_without_entries_are_restored_as_empty(rows):
    problem = gp.Problem([1, 1], np.zeros((rows, 2)), 0, 1, H=[[2, 1], [1, 2]], x_l=0)
    presolved = gp.presolve(problem, engine="upstream")
    with restorer_of(presolved).reduction.whole_state() as state:
        assert set(state.get("a_ptr")) == {1}
    assert presolved.restore(np.zeros(presolved.reduced.n)).x.tolist() == [0, 0]
