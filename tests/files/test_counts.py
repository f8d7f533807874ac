"""The keys that `Presolved.summary()` had in the first release."""

import json
import pickle

import pytest

import galahad_presolve as gp
from galahad_presolve.history import Counts

from .samples import ROOT

FORCING = "constraint removed after forcing its variables to their bounds"


def test_a_wider_kind_answers_and_is_not_listed():
    problem = gp.read(ROOT / "examples" / "production_plan.mps")
    with gp.presolve(problem) as presolved:
        counts, removed = Counts(presolved.summary()), problem.m - presolved.reduced.m
        assert sum(counts.values()) == presolved.inform.nbr_transforms
    for same in (counts, pickle.loads(pickle.dumps(counts))):
        assert "constraint removed" in same
        assert same["constraint removed"] == same.get("constraint removed")
        assert same["constraint removed"] == removed - same.get(FORCING, 0)
    assert "constraint removed" not in json.loads(json.dumps(counts))


def test_a_kind_that_did_not_occur_is_missing_as_before():
    counts = Counts({"variable fixed as another dominates it": 2, FORCING: 1})
    assert (counts["variable fixed"], counts.get("constraint removed", 0)) == (2, 0)
    assert "constraint removed" not in counts
    with pytest.raises(KeyError, match="bound on a constraint changed"):
        counts["bound on a constraint changed"]
