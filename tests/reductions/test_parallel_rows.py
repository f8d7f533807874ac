import pytest

import galahad_presolve as gp

from .support import assert_provoked, only, reduced

pytestmark = pytest.mark.native_checks


def test_parallel_inequalities_become_one_row_with_two_sides():
    problem = gp.Problem([1, 1], [[1, 2], [-2, -4]], c_l=[1, -8], x_l=0)
    presolved = reduced(problem, only("parallel_rows"), 0.5)
    assert (presolved.reduced.c_l.tolist(), presolved.reduced.c_u.tolist()) == ([-8], [-2])


def test_two_that_contradict_each_other_are_the_certificate():
    problem = gp.Problem([1, 1], [[1, 2], [-2, -4]], c_l=[5, -8], row_names=["need", "limit"])
    with pytest.raises(gp.PrimalInfeasible, match="rows 'need', 'limit'") as caught:
        gp.presolve(problem, only("parallel_rows"))
    assert caught.value.certificate.tolist() == [1, 0.5]


def test_generated():
    assert_provoked("constraint merged with a parallel one", "parallel_rows_freq")
