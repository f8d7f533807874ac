"""Run gfortran's preprocessor, and tell Ninja which files it read.

Usage: preprocess.py SOURCE OUTPUT DEPFILE COMPILER [ARGUMENT...]

gfortran's own -MD needs the compiled modules, which do not exist yet at this stage.
"""

import os
import re
import subprocess
import sys
from pathlib import Path


def main() -> int:
    source, output, depfile, *compiler = sys.argv[1:]
    finished = subprocess.run([*compiler, "-cpp", "-E", source], stdout=subprocess.PIPE)
    if finished.returncode:
        return finished.returncode
    # Left alone if it is the same, so that it is not compiled again.
    if not os.path.exists(output) or Path(output).read_bytes() != finished.stdout:
        Path(output).write_bytes(finished.stdout)

    read = set(re.findall(rb'^# \d+ "([^<].*)"', finished.stdout, re.MULTILINE))
    paths = (path.decode("unicode_escape").encode("latin-1") for path in sorted(read))
    escaped = (re.sub(rb"([ #])", rb"\\\1", path).replace(b"$", b"$$") for path in paths)
    Path(depfile).write_bytes(os.fsencode(output) + b": " + b" ".join(escaped) + b"\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
