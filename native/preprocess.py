"""Run gfortran's preprocessor, and tell Ninja which files it read.

Usage: preprocess.py SOURCE OUTPUT DEPFILE COMPILER [ARGUMENT...]

gfortran's own -MD needs the compiled modules, which do not exist yet at this stage.
"""

import re
import subprocess
import sys


def main() -> int:
    source, output, depfile, *compiler = sys.argv[1:]
    status = subprocess.call([*compiler, "-cpp", "-E", source, "-o", output])
    if status == 0:
        with open(output, "rb") as stream:
            read = set(re.findall(rb'^# \d+ "([^<].*)"', stream.read(), re.MULTILINE))
        paths = (path.decode("unicode_escape").encode("latin-1") for path in sorted(read))
        escaped = (re.sub(rb"([ #])", rb"\\\1", path).replace(b"$", b"$$") for path in paths)
        with open(depfile, "wb") as stream:
            stream.write(output.encode() + b": " + b" ".join(escaped) + b"\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
