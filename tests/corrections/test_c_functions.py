"""The corrections of GALAHAD's own C functions: each holds on one engine and not on the other."""

import os

import pytest

from galahad_presolve._native.loader import library_path, load

ffi, _ = load("corrected_double_32")


def reals(values=16):
    return ffi.new("double[]", values)


class Session:
    """Minimise the sum of x + x'Hx/2, with x3 = 2 and a row on x1 + x2 + x3."""

    def __init__(self, engine):
        self.c = ffi.dlopen(str(library_path(f"{engine}_double_32")))
        self.data, self.control, self.status = map(ffi.new, ("void **", "control", "ipc_ *"))
        self.c.presolve_initialize(self.data, self.control, self.status)

    def reduce(self, c_l=1.0, A=(b"dense", 3, *[ffi.NULL] * 3, [1, 2, 1]), x_1=(-5, 5)):
        """The reduced n, m and numbers of entries, or -1 for those not returned."""
        sizes = [ffi.new("ipc_ *", -1) for _ in range(4)]
        H = b"dense", 6, *[ffi.NULL] * 3, [4, 1, 4, 1, 1, 4]
        bounds = [c_l], [c_l + 1], [x_1[0], -5, 2], [x_1[1], 5, 2]
        self.c.presolve_import_problem(
            self.control, self.data, self.status, 3, 1, *H, [1, 1, 1], 0, *A, *bounds, *sizes
        )
        return [size[0] for size in sizes]


@pytest.fixture
def session(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = Session(engine)
    yield session
    session.c.presolve_terminate(session.data, session.control, ffi.new("inform"))


def test_a_gradient_of_ones_is_reduced(session, engine):
    n, m, h_ne, a_ne = session.reduce()
    g, integers = reals(), [ffi.new("ipc_[16]") for _ in range(4)]
    H, A = (h_ne, *integers[:2], reals()), (a_ne, *integers[2:], reals())
    bounds = [reals() for _ in range(8)]
    session.c.presolve_transform_problem(
        session.data, session.status, n, m, *H, g, reals(), *A, *bounds
    )
    assert list(g)[:n] == ([3, 3] if engine == "corrected" else [1, 1])


def test_duplicate_entries_are_summed(session, engine):
    A = b"coordinate", 4, [0, 0, 0, 0], [0, 1, 1, 2], ffi.NULL, [1, 1, 1, 1]
    assert session.reduce(A=A)[3] == (2 if engine == "corrected" else 3)


def test_a_reached_limit_is_reported_with_the_sizes(session, engine):
    session.control.max_nbr_transforms = 1
    sizes = session.reduce()
    assert (session.status[0] == 1 and min(sizes) >= 0) == (engine == "corrected")


def test_the_lines_of_the_message_are_whole(session, engine):
    session.reduce(c_l=100.0)
    session.c.presolve_information(session.data, inform := ffi.new("inform"), session.status)
    message = ffi.buffer(inform.message)[:].partition(b"\0")[0]
    assert (b"primal infeasible" in message) == (engine == "corrected")


@pytest.mark.parametrize("engine", ["corrected"])
@pytest.mark.parametrize("bound", [1e30, -1e30])
def test_a_variable_that_must_be_infinite_is_infeasible(session, bound):
    session.reduce(x_1=(bound, bound))
    assert session.status[0] == -21


@pytest.mark.parametrize("engine", ["corrected"])
def test_an_entry_that_is_not_finite_is_refused(session):
    session.reduce(A=(b"dense", 3, *[ffi.NULL] * 3, [1, float("nan"), 1]))
    assert session.status[0] == -900


def test_a_missing_specfile_is_not_created(session, engine):
    session.c.presolve_read_specfile(session.control, b"absent.spc")
    assert os.path.exists("absent.spc") == (engine == "upstream")


def test_the_history_goes_to_the_file_named(session, engine):
    session.control.transf_buffer_size = 1
    session.control.transf_file_name = b"own"
    session.reduce()
    assert os.listdir() == ["own" if engine == "corrected" else "transf.sav"]


@pytest.mark.native_checks
@pytest.mark.parametrize("engine", ["corrected"])
def test_restore_reads_within_its_arguments(session):
    """Only a bounds-checked build can tell: it would stop, since n is above m."""
    n, m, *_ = session.reduce()
    given, restored = [reals() for _ in range(4)], [reals() for _ in range(4)]
    session.c.presolve_restore_solution(session.data, session.status, n, m, *given, 3, 1, *restored)
    assert (session.status[0], list(restored[0])[:3]) == (0, [0, 0, 2])
