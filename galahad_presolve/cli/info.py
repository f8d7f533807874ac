"""galahad-presolve info"""

from __future__ import annotations

import click

from .. import __version__
from .._native.installation import describe_installation
from . import options
from .output import ExitCode, print_json, printable


@click.command("info")
@options.json_option
def command(as_json: bool) -> None:
    """Show the versions, libraries and solvers installed.

    The exit code is 1 if the default library (corrected, double_32) does not load.
    """
    found = {"version": __version__, **describe_installation()}
    if as_json:
        print_json(found)
    else:
        packages = found["packages"]
        lines = {
            "galahad-presolve": __version__,
            "GALAHAD": found["galahad"],
            "Python": f"{found['python']} on {found['platform']}",
            "libraries": found["library_folder"],
            **{
                f"  {variant}": ", ".join(f"{part} {state}" for part, state in states.items())
                for variant, states in found["variants"].items()
            },
            "packages": ", ".join(f"{name} {v}" for name, v in packages.items() if v),
            "not installed": ", ".join(name for name, v in packages.items() if not v),
        }
        click.echo(printable("\n".join(f"{k:<18}{text}" for k, text in lines.items() if text)))
    if found["variants"]["double_32"]["corrected"] != "ok":
        click.get_current_context().exit(ExitCode.FAILURE)
