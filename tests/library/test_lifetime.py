import gc
import os
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import galahad_presolve as gp
from galahad_presolve._native.library import load_library
from tests.models import copies, core_with_fringe, planted, problem_bytes, solution_bytes
from tests.systems import press_ctrl_c


@pytest.fixture
def freed(monkeypatch):
    """One entry for each handle that the default library has freed."""
    library, calls = load_library(), []
    terminate = library.terminate
    monkeypatch.setattr(library, "terminate", lambda *args: calls.append(terminate(*args)))
    return calls


def test_close_and_with_free_the_handle_once(example, freed):
    with gp.presolve(example) as presolved:
        assert not freed
    presolved.close()
    assert len(freed) == 1


def test_dropping_the_last_reference_frees_the_handle(example, freed):
    presolved = gp.presolve(example)
    presolved.row_fate(0)
    alive = weakref.ref(presolved)
    gc.disable()
    try:
        del presolved
        assert alive() is None
        assert len(freed) == 1
    finally:
        gc.enable()


def test_an_error_frees_the_handle(freed):
    with pytest.raises(gp.PrimalInfeasible):
        gp.presolve(gp.Problem([1], [[1]], c_l=2, x_u=1))
    assert len(freed) == 1


@pytest.mark.parametrize(
    "use",
    [
        lambda p: p.restore([]),
        lambda p: p.warm_start(np.zeros(6)),
        lambda p: p.start,
        lambda p: p.summary(),
    ],
)
def test_use_after_close_is_an_error(example, use):
    with gp.presolve(example) as presolved:
        pass
    with pytest.raises(gp.PresolveError, match="closed"):
        use(presolved)
    assert presolved.reduced.f == 3.5


@pytest.mark.parametrize("buffer", [None, 100])
def test_threads_get_the_results_of_one_thread(engine, buffer, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    problems = []
    for seed in range(8):  # PRESOLVE's tolerances follow the scale of a problem
        problem = copies(core_with_fringe(seed)[0], 30)
        problems.append(replace(problem, g=problem.g * 1e3 ** (seed - 3)))

    def reduce(problem):
        return gp.presolve(problem, gp.Control(transf_buffer_size=buffer), engine=engine)

    def restore(presolved):
        return problem_bytes(presolved.reduced), solution_bytes(
            presolved._restore(presolved.start.x)
        )

    expected = [restore(reduce(problem)) for problem in problems]
    with ThreadPoolExecutor(4) as pool:
        alive = list(pool.map(reduce, problems * 4))
        assert list(pool.map(restore, alive * 2)) == expected * 8
    assert not os.listdir()
    assert capfd.readouterr() == ("", "")


def test_a_long_history_leaves_no_file(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    problem = gp.Problem(np.ones(60_000), x_l=1, x_u=1)
    presolved = gp.presolve(problem, engine=engine)
    assert presolved.inform.nbr_transforms > 50_000
    assert not os.listdir()
    assert (presolved.restore([]).x == 1).all()


def test_native_calls_release_the_gil():
    problem = copies(planted()[0], 500)
    library = load_library()
    inside, seen = [], []

    def apply(*arguments, native=library.apply):
        inside.append(True)
        native(*arguments)
        inside.clear()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)  # so that the worker loses the GIL only by giving it up
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(library, "apply", apply)
            worker = threading.Thread(target=gp.presolve, args=[problem])
            worker.start()
            while worker.is_alive():
                seen += inside
                worker.join(1e-4)
    finally:
        sys.setswitchinterval(interval)
    assert seen


def test_ctrl_c_stops_the_analysis(monkeypatch):
    problem = copies(planted()[0], 1000)
    library, statuses = load_library(), []

    def apply(handle, control, options, given, inform, native=library.apply):
        press_ctrl_c()
        for _ in range(1000):
            if options.stop_flag[0]:
                break
            threading.Event().wait(0.01)
        native(handle, control, options, given, inform)
        statuses.append((inform.status, inform.nbr_transforms))

    whole = gp.presolve(problem).inform.nbr_transforms
    monkeypatch.setattr(library, "apply", apply)
    with pytest.raises(KeyboardInterrupt):
        gp.presolve(problem)
    ((status, transformations),) = statuses
    assert status == 1
    assert transformations < whole / 2


def test_presolve_works_where_no_thread_can_be_started(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    problem = copies(planted()[0], 1000)
    expected = problem_bytes(gp.presolve(problem).reduced)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert problem_bytes(gp.presolve(problem).reduced) == expected
    with pytest.raises(gp.PresolveError, match="print_level"):
        gp.presolve(problem, gp.Control(print_level=1))


def test_running_out_of_memory_is_an_error(example):
    # The upstream engine allocates all of its buffer at once: 16 GiB for each of four arrays.
    control = gp.Control(max_nbr_transforms=2**31 - 2, transf_buffer_size=2**31 - 2)
    load_library(index_dtype=np.int64, engine="upstream")
    resource = pytest.importorskip("resource", reason="it sets a limit with setrlimit")
    limits = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (48 << 30, limits[1]))
    try:
        with pytest.raises(gp.PresolveError, match="memory ran out") as raised:
            gp.presolve(example, control, index_dtype=np.int64, engine="upstream")
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)
    assert raised.value.inform.status is gp.Status.MEMORY_FULL
