"""The `galahad-presolve` command. Each subcommand is the `command` of the module of its name."""

from __future__ import annotations

import signal
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from types import FrameType
from typing import Any

import click

from .. import __version__
from .._base.system.files import command_line
from .._base.system.processes import STOP_SIGNAL
from .._jobs.messages import describe_os_error, one_line
from ..errors import DualInfeasible, PresolveError, PrimalInfeasible, SolverError
from .output import ExitCode, warn
from .streams import usable_streams

_COMMANDS = ["solve", "reduce", "restore", "batch", "summary", "validate", "info"]
_BAD_PATHS = (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    warn(f"Warning: {one_line(message)}")


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """A scheduler's SIGTERM stops a command as Ctrl-C does, so that it tidies up."""

    def stop(number: int, frame: FrameType | None) -> None:
        signal.signal(number, signal.SIG_IGN)  # Slurm and mpiexec may both send one
        raise SystemExit(128 + number)

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(STOP_SIGNAL, stop)
    try:
        yield
    finally:
        signal.signal(STOP_SIGNAL, previous)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def main(self, args: Sequence[str] | None = None, *others: Any, **keywords: Any) -> Any:
        with usable_streams():
            return super().main(command_line() if args is None else args, *others, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        """Run a command, and turn what it raises into one line and an exit code."""
        try:
            with warnings.catch_warnings(), _unwinding_on_sigterm():
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except (PrimalInfeasible, DualInfeasible) as error:
            code, cause = ExitCode.NO_SOLUTION, str(error)
        except PresolveError as error:
            users_to_mend = isinstance(error, ValueError | SolverError)
            code, cause = ExitCode.BAD_INPUT if users_to_mend else ExitCode.FAILURE, str(error)
        except BrokenPipeError:
            raise  # click ends quietly
        except OSError as error:
            code = ExitCode.BAD_INPUT if isinstance(error, _BAD_PATHS) else ExitCode.FAILURE
            cause = describe_os_error(error, error.filename)
        except MemoryError:
            code, cause = ExitCode.FAILURE, "out of memory"
        except KeyboardInterrupt:
            code, cause = ExitCode.INTERRUPTED, "interrupted"
        warn(f"Error: {cause}")
        ctx.exit(code)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="galahad-presolve")
def main() -> None:
    """Presolve linear and quadratic programs with GALAHAD's PRESOLVE.

    Exit codes: 0 success, 1 failure, 2 bad input, 3 infeasible or unbounded.
    """
