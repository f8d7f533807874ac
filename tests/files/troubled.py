"""A solver that misbehaves on the model named in its options. Workers import it from here."""

import os
import time
import warnings
from pathlib import Path

from galahad_presolve.solvers import SolverAnswer, run
from tests.systems import crash, sleep_holding_the_gil


def solver(problem, request):
    trouble = request.options.get(problem.name, request.options.get("every"))
    if trouble == "crash":
        crash()
    elif trouble == "exit":
        os._exit(7)
    elif trouble == "raise":
        raise RuntimeError("no licence")
    elif trouble == "give up":
        return SolverAnswer(status="iteration_limit", x=[9] * problem.n, y=[0] * problem.m)
    elif trouble == "warn":
        warnings.warn("the licence\nends soon", stacklevel=1)
    elif trouble == "memory":
        hoard = b"x" * (400 << 20)
        time.sleep(len(hoard))
    elif trouble == "wait":
        Path(request.options["pid_file"]).write_text(str(os.getpid()))
        while Path(request.options["pid_file"]).exists():
            time.sleep(0.01)
    elif trouble == "hang":
        Path(request.options["pid_file"]).write_text(str(os.getpid()))
        sleep_holding_the_gil(600)
    solution = run(problem).solution
    return SolverAnswer(status="optimal", x=solution.x, y=solution.y, z=solution.z)
