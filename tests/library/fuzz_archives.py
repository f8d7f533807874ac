"""Load and use archives that are wrong although their checksums are right.

    python -m tests.library.fuzz_archives ENGINE SEED COUNT

Anything but a result or our own error ends the process. Under a build with --debug, so does any
index out of range.
"""

import copy
import io
import sys
import warnings

import numpy as np

import galahad_presolve as gp
from galahad_presolve.archive import from_bytes, to_bytes
from galahad_presolve.archive.container import pack, unpack
from tests.library.kept_archives import FOLDER, varied_problem
from tests.models import manual_example, planted

ODD_VALUES = [None, -1, 0, 1, 2, 3, 4, 10**30, 0.5, "x", [], {}, [[1]], True, float("nan")]


def rewritten(data, change):
    """The archive after `change(header, arrays)`, with a checksum to match."""
    header, arrays = unpack(io.BytesIO(data))
    arrays = {name: array.copy() for name, array in arrays.items()}
    version = header.pop("version")
    change(header, arrays)
    return b"".join(pack(header, arrays, version))


def spoil(rng, header, arrays):
    def pick(items):
        return items[rng.integers(len(items))]

    action = rng.random()
    if action < 0.15:
        section = pick(
            [header, *(part for part in header.values() if isinstance(part, dict) and part)]
        )
        section[pick(list(section))] = copy.deepcopy(pick(ODD_VALUES))
        return
    name = pick([k for k, a in arrays.items() if a.size and (a.dtype.kind == "i" or action < 0.3)])
    array = arrays[name]
    here, there = rng.integers(array.size, size=2)
    if action < 0.2:
        arrays[name] = pick([array[1:], np.tile(array, 2), array.astype("<f4")])
    elif array.dtype.kind == "f":
        array[here] = pick([0, np.nan, np.inf, -np.inf, 1e30])
    elif action < 0.6:
        array[[here, there]] = array[[there, here]]
    else:
        near = int(array[here]) + pick([-1, 1])
        array[here] = pick([near % 2**31, array[there], here + 1, 0, -1, 2**31 - 1, -(2**31)])


def use(presolved):
    reduced = presolved.reduced
    presolved.restore(np.ones(reduced.n))
    presolved.summary()
    for column in range(presolved.original.n):
        presolved.column_fate(column)
    presolved.warm_start(np.ones(presolved.original.n), np.ones(presolved.original.m))
    presolved.restore(np.ones(reduced.n), np.ones(reduced.m), -np.ones(reduced.n))
    if not (presolved._reduction.lacks or presolved.original.H.nnz):
        presolved.restore_certificate(y=np.ones(reduced.m))
        at_a_bound = np.where(np.isfinite(reduced.x_u), 2, 0)
        presolved.restore(np.ones(reduced.n), basis=gp.Basis(at_a_bound, np.ones(reduced.m, int)))


def main(engine, seed, count):
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(seed)
    problems = [varied_problem()[0], planted(2)[0], manual_example(), gp.Problem([1, 1], x_l=0)]
    control = gp.Control(c_accuracy=1e30)  # so that restore goes through the whole history
    sound = [to_bytes(gp.presolve(problem, control, engine=engine)) for problem in problems]
    sound.append((FOLDER / f"v1-{engine}-float64-int32.gpz").read_bytes())
    used = refused = 0

    def change(header, arrays):
        for _ in range(rng.integers(1, 4)):
            spoil(rng, header, arrays)

    for trial in range(count):
        data = rewritten(sound[trial % len(sound)], change)
        try:
            use(from_bytes(data))
            used += 1
        except gp.PresolveError:
            refused += 1
    print(used, refused)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
