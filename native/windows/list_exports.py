"""Write the .def file that makes a DLL export the functions of its header, and nothing else.

Usage: list_exports.py OUTPUT HEADER
"""

import re
import sys
from pathlib import Path

if __name__ == "__main__":
    output, header = map(Path, sys.argv[1:])
    code = re.sub(r"/\*.*?\*/|^#.*?$", "", header.read_text("utf-8"), flags=re.S | re.M)
    functions = re.findall(r"\b(\w+)\([^()]*\);", code)
    output.write_text("\n".join(["EXPORTS", *functions, ""]))
