"""A solver that misbehaves on the model named in its options. Workers import it from here."""

import ctypes
import os
import resource
import time
import warnings
from pathlib import Path

from galahad_presolve.solvers import SolverAnswer, run


def solver(problem, request):
    trouble = request.options.get(problem.name, request.options.get("every"))
    if trouble == "crash":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        ctypes.string_at(0)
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
        ctypes.PyDLL(None).sleep(600)  # a native call that keeps the GIL
    solution = run(problem).solution
    return SolverAnswer(status="optimal", x=solution.x, y=solution.y, z=solution.z)
