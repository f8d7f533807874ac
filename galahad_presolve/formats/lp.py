"""Read CPLEX LP files with HiGHS, refusing whatever HiGHS would change or pass over."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path

from ..interop import from_highs
from ..problem import Problem
from ._integers import integers_refused
from ._table import Malformed

_SMALLEST_ENTRY = 1e-12  # the least that HiGHS can be told to keep
_COMMENT = re.compile(rb"\\.*")
_END = re.compile(rb"(?:^|\s)end\s*\Z", re.IGNORECASE)
_CONSTRAINTS = rb"^[ \t]*(?:subject[ \t]+to|such[ \t]+that|st|s\.t\.|st\.)\s"
_UNSUPPORTED = {
    "section SOS (special ordered sets)": rb"^[ \t]*sos[ \t]*$",
    "section Lazy Constraints": rb"^[ \t]*lazy[ \t]+constraints[ \t]*$",
    "section User Cuts": rb"^[ \t]*user[ \t]+cuts[ \t]*$",
    "section General Constraints": rb"^[ \t]*general[ \t]+constraints[ \t]*$",
    "section PWLObj (a piecewise-linear objective)": rb"^[ \t]*pwl(?:obj)?[ \t]*$",
    "an indicator constraint": rb"->",
}
# Warnings after which the model is still the file's.
_HARMLESS = re.compile(r"inconsistent bounds|summed|appears more than once|occurs \d+ times", re.I)


def parse_lp(data: bytes, relax_integers: bool, name: str) -> Problem:
    import highspy

    data = _COMMENT.sub(b"", data)
    if not _END.search(data.rstrip()[-8:]):
        raise Malformed(data.count(b"\n"), "the file is truncated: it does not finish with End")
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    with tempfile.TemporaryDirectory() as folder:
        model, log = Path(folder, "model.lp"), Path(folder, "log")
        model.write_bytes(data)
        highs.setOptionValue("log_to_console", False)
        highs.setOptionValue("log_file", str(log))
        highs.setOptionValue("small_matrix_value", _SMALLEST_ENTRY)
        highs.setOptionValue("large_matrix_value", highspy.kHighsInf)
        highs.setOptionValue("infinite_cost", highspy.kHighsInf)
        try:
            status = highs.readModel(str(model))
        except (RuntimeError, ValueError, IndexError):  # a C++ exception that HiGHS let through
            status = highspy.HighsStatus.kError
        highs.setOptionValue("log_file", "")
        said = log.read_text(errors="replace").replace(str(model), "it")
    notes = [" ".join(note.split()) for note in re.findall(r"(?:WARNING|ERROR):(.*)", said)]
    if status == highspy.HighsStatus.kError:
        _name_the_unsupported(data)
        raise Malformed(0, f"HiGHS cannot read it as a CPLEX LP file ({'; '.join(notes[:3])})")
    if changes := [note for note in notes if not _HARMLESS.search(note)]:
        raise Malformed(0, f"HiGHS would not read it as it is written ({changes[0]})")

    loaded = highs.getModel()
    loaded.lp_.model_name_ = name
    try:
        for column, kind in zip(loaded.lp_.col_names_, loaded.lp_.integrality_, strict=False):
            if kind == highspy.HighsVarType.kInteger and not relax_integers:
                raise integers_refused(0, column)
        return from_highs(loaded, relax_integers=True)
    except UnicodeError:
        raise Malformed(0, "HiGHS cut a name short in the middle of a character") from None


def _name_the_unsupported(data: bytes) -> None:
    """HiGHS says only that it failed."""
    flags = re.IGNORECASE | re.MULTILINE
    found = {what: re.search(pattern, data, flags) for what, pattern in _UNSUPPORTED.items()}
    if constraints := re.search(_CONSTRAINTS, data, flags):
        bracket = re.compile(rb"[\s:+-]\[")
        found["a quadratic constraint"] = bracket.search(data, constraints.end() - 1)
    for what, match in found.items():
        if match:
            raise Malformed(data.count(b"\n", 0, match.end()) + 1, f"{what} is not supported")
