"""How the costs and bounds of a loop have varied, and how far they may be expected to.

Presolve can be given a range for each number. It then makes only the reductions that hold all over
the ranges. Each time that a number leaves its range the ranges grow faster, so a loop soon settles.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Vector
from ...problem import Problem, trusted_problem

VECTORS = ("g", "c_l", "c_u", "x_l", "x_u")
_ANYTHING = 1e12  # the spread of a number that may take any value, or become infinite
# From these levels on, a vector's ranges are shared by all its numbers but the zeros, by all its
# finite numbers and without limit, and by its infinite bounds too.
_ALL_BUT_ZEROS, _ALL_FINITE, _ALL = 3, 4, 5


class Template(NamedTuple):
    """A problem with a typical value for each number, and how far each may be from that."""

    problem: Problem
    spreads: dict[str, Vector]

    @property
    def parts(self) -> dict[str, Vector]:
        return {f"spread_{name}": spread for name, spread in self.spreads.items()}


class Variation:
    def __init__(self, first: Problem) -> None:
        self._first, self._last = first, first
        self._seen = {name: np.array([getattr(first, name)] * 2) for name in VECTORS}
        self._ranges = {name: seen.copy() for name, seen in self._seen.items()}
        self._levels = dict.fromkeys(VECTORS, 0)
        # How often numbers of a vector began to vary. If twice, the loop goes through them in turn.
        self._beginnings, self._varying = dict.fromkeys(VECTORS, 0), dict.fromkeys(VECTORS, 0)
        self._is_equal = {kind: _equalities(first, kind) for kind in "cx"}
        self._was_equal = {kind: equal.copy() for kind, equal in self._is_equal.items()}

    def observe(self, problem: Problem) -> None:
        """A vector that is the same object as last time has not changed."""
        for name in VECTORS:
            if (values := getattr(problem, name)) is getattr(self._last, name):
                continue
            least, most = self._seen[name]
            np.minimum(least, values, out=least)
            np.maximum(most, values, out=most)
            if self._beginnings[name] < 2:
                varying = int(np.count_nonzero(least < most))
                self._beginnings[name] += varying > self._varying[name]
                self._varying[name] = varying
            if name != "g":
                self._is_equal[name[0]] &= _equalities(problem, name[0])
        self._last = problem

    def expect_any_costs(self) -> None:
        self._seen["g"][:], self._levels["g"] = [[-np.inf], [np.inf]], _ALL

    @property
    def is_surprising(self) -> bool:
        """Whether the last problem has a number that presolve was not told of."""
        return any(map(self._is_outside, VECTORS))

    def _is_outside(self, name: str) -> bool:
        values, (least, most) = getattr(self._last, name), self._ranges[name]
        is_broken = (
            name != "g" and (self._was_equal[name[0]] & ~_equalities(self._last, name[0])).any()
        )
        return bool(is_broken or (values < least).any() or (values > most).any())

    def widened(self) -> Template | None:
        """New ranges that hold all that has been seen. None while nothing has varied."""
        for name in filter(self._is_outside, VECTORS):
            self._levels[name] += 1
        if not any(self._levels.values()):
            return None
        ranges = {name: self._expected(name) for name in VECTORS}
        for kind, is_equal in self._is_equal.items():
            lower, upper = ranges[f"{kind}_l"], ranges[f"{kind}_u"]
            was_broken = (is_equal != _equalities(self._first, kind)).any()
            if was_broken and self._levels[f"{kind}_l"] >= _ALL_BUT_ZEROS:
                is_equal[:] = False
            both = np.array([np.minimum(lower[0], upper[0]), np.maximum(lower[1], upper[1])])
            lower[:, is_equal] = upper[:, is_equal] = both[:, is_equal]
            lower[1], upper[0] = np.minimum(lower[1], upper[1]), np.maximum(lower[0], upper[0])
            self._was_equal[kind] = is_equal.copy()
        self._ranges = ranges
        return template_of(self._last, ranges, self._is_equal)

    @np.errstate(invalid="ignore")
    def _expected(self, name: str) -> Vector:
        (least, most), level = self._seen[name].copy(), max(self._levels[name], 1)
        first, varies = getattr(self._first, name), least < most
        if not varies.any():
            return np.array([least, most])
        if self._beginnings[name] > 1:  # numbers that began alike will vary alike
            kinds = np.unique(first, return_inverse=True)[1]
            for ends, extreme in ((least, np.minimum), (most, np.maximum)):
                shared = np.empty(first.size)
                shared[kinds] = first
                extreme.at(shared, kinds, ends)
                ends[:] = shared[kinds]
            varies = least < most
        if level >= _ALL_FINITE:
            varies |= np.isfinite(first) | (level >= _ALL)
            return np.where(varies, [[-np.inf], [np.inf]], [least, most])
        if level >= _ALL_BUT_ZEROS:
            varies |= np.isfinite(first) & (first != 0)
        sizes = np.nan_to_num(np.abs([least, most]), posinf=0.0).max(axis=0)
        room = 4.0 ** (level - 1) * np.maximum(np.nan_to_num(most - least, posinf=0.0), sizes / 6)
        room = np.where(varies, np.maximum(room, 1e-6), 0.0)
        wider = np.array([least - room, most + room])
        if level < _ALL_BUT_ZEROS:  # prices and capacities keep their sign
            wider[0, least >= 0] = wider[0, least >= 0].clip(min=0)
            wider[1, most <= 0] = wider[1, most <= 0].clip(max=0)
        return wider


def structural_template(problem: Problem, names: tuple[str, ...]) -> Template:
    """For reductions that rely on no finite number of these vectors."""
    ranges = {}
    for name in VECTORS:
        values = getattr(problem, name)
        varies = np.isfinite(values) & (name in names)
        ranges[name] = np.where(varies, [[-np.inf], [np.inf]], values)
    return template_of(problem, ranges, {kind: _equalities(problem, kind) for kind in "cx"})


@np.errstate(invalid="ignore")
def template_of(
    problem: Problem, ranges: dict[str, Vector], is_equal: dict[str, NDArray[np.bool_]]
) -> Template:
    values: dict[str, Any] = {}
    spreads: dict[str, Any] = {}
    for name, (least, most) in ranges.items():
        now, half = (
            np.nan_to_num(getattr(problem, name), posinf=0.0, neginf=0.0),
            (most - least) / 2,
        )
        is_wide, varies = ~(half < 1e6 * (1 + np.abs(now))), least < most
        # No two numbers that vary may be equal, or 0, by chance.
        chance = np.random.default_rng(len(name)).uniform(0.001, 0.002, now.size)
        middle = np.where(is_wide, now + chance * (1 + np.abs(now)), least + half * (1 + chance))
        values[name] = np.where(varies, middle, least)
        spreads[name] = np.where(
            varies, np.where(is_wide, _ANYTHING + np.abs(now), 1.003 * half), 0.0
        )
    for kind, equal in is_equal.items():  # the engine takes two equal bounds to be so for good
        lower, upper = values[f"{kind}_l"], values[f"{kind}_u"]
        overlap = np.where(
            (lower >= upper) & ~equal, lower - upper + 1e-3 * (1 + np.abs(upper)), 0.0
        )
        moves_lower = spreads[f"{kind}_l"] > spreads[f"{kind}_u"]
        for name, shift in (
            (f"{kind}_l", -overlap * moves_lower),
            (f"{kind}_u", overlap * ~moves_lower),
        ):
            values[name], spreads[name] = values[name] + shift, spreads[name] + np.abs(shift)
    return Template(trusted_problem(vars(problem), **values), spreads)


def _equalities(problem: Problem, kind: str) -> NDArray[np.bool_]:
    is_equal: NDArray[np.bool_] = getattr(problem, f"{kind}_l") == getattr(problem, f"{kind}_u")
    return is_equal
