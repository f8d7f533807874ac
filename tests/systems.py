"""What the tests do differently by system, and every test that Windows skips, with the reason."""

import ctypes
import faulthandler
import signal
import sys
import threading
from fnmatch import fnmatchcase

import psutil
import pytest

WINDOWS = sys.platform == "win32"
NO_FILE = ctypes.FormatError(2).rstrip(".\r\n ") if WINDOWS else "No such file"
# Only SIGTERM is sent there, and it ends a process at once.
SIGKILL = signal.SIGTERM if WINDOWS else signal.SIGKILL
CRASH = "_read_null" if hasattr(faulthandler, "_read_null") else "_sigsegv"

# Each reason, and patterns for the tests' names under tests/.
NOT_ON_WINDOWS = {
    "it tests the checkout, and on Windows the installed wheel is tested": [
        "test_build.py::*",
        "test_imports.py::test_imports_go_one_way",
        "test_imports.py::test_there_is_no_circle_within_a_package",
        "test_imports.py::test_only_the_batch_commands_use_batch",
        "test_imports.py::test_no_module_parses_c_declarations",
        "test_docs.py::test_relative_links_*",
    ],
    "it runs a script in bash": [
        "test_docs.py::test_*shell_block*",
        "files/test_cluster.py::test_mpi",
        "files/test_cluster.py::test_a_job_array_at_once",
        "files/test_cluster.py::test_one_node",
        "files/test_cluster.py::test_three_jobs",
        "files/test_terminal.py::test_the_work_is_done_though_nobody_reads*",
        "files/test_terminal.py::test_a_closed_stream_cannot_stand_for_a_file*",
    ],
    "it needs a pseudo-terminal": [
        "files/test_terminal.py::test_a_terminal_shows_*",
        "files/test_terminal.py::test_logs_on_a_terminal_*",
        "files/test_batch.py::test_a_terminal_gets_a_bar",
    ],
    "it sends a signal that Windows cannot send to one process": [
        "files/test_terminal.py::test_ctrl_c_stops_every_solver_*",
        "files/test_terminal.py::test_the_solver_does_not_outlive_the_command?SIG[IT]*",
        "files/test_batch.py::test_a_stopped_batch_resumes?SIG[IT]*",
    ],
    "it sets a limit with setrlimit": [
        "files/test_terminal.py::test_outputs_appear_together_or_not_at_all",
        "library/test_history.py::test_a_full_disk_is_an_error*",
    ],
    "it calls glibc's malloc": [
        "validation/test_findings.py::test_new_memory_holds_the_chosen_byte"
    ],
    "it needs symbolic links and modes": [
        "files/test_cli.py::test_an_output_keeps_its_link_and_its_mode",
        "files/test_text_files.py::test_a_whole_write_follows_links_and_keeps_permissions",
    ],
    "Windows' file times do not show every change, so there a summary reads the models": [
        "files/test_batch_reruns.py::test_a_summary_reads_no_model_that_a_run_has_seen",
    ],
    "Dask waits for Windows' coarse clock to tick, and so never starts under Wine": [
        "files/test_cluster.py::test_dask_outlives_a_crash",
    ],
    "it divides by a process time, which on Windows is 0 for less than 16 ms": [
        "solvers/test_benchmark.py::test_the_table_has_a_row_for_each_setting",
    ],
    "it needs a path to a pipe": [
        "files/test_streams.py::test_a_pipes_format_is_told_by_content*",
        "files/test_text_files.py::test_a_pipe_is_written_to_and_not_replaced",
    ],
}


def skip_what_windows_lacks(items):
    for item in items if WINDOWS else ():
        name = item.nodeid.removeprefix("tests/")
        for reason, patterns in NOT_ON_WINDOWS.items():
            if any(fnmatchcase(name, pattern) for pattern in patterns):
                item.add_marker(pytest.mark.skip(reason=reason))


def sleep_holding_the_gil(seconds):
    if WINDOWS:
        ctypes.PyDLL("kernel32").Sleep(1000 * seconds)
    else:
        ctypes.PyDLL(None).sleep(seconds)


def crash():
    """By a bad address, and without a core file. ctypes would catch that fault on Windows."""
    getattr(faulthandler, CRASH)()


def press_ctrl_c():
    """From any thread."""
    if WINDOWS:
        signal.raise_signal(signal.SIGINT)
    else:
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
