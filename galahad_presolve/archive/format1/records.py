"""The kinds of record in an archive of format 1, by the engine that wrote it."""

from __future__ import annotations

from ..._native.upstream_records import UPSTREAM_KINDS, Index, Kind

_ROW, _COLUMN, _ENTRY = Index.ROW, Index.COLUMN, Index.A_ENTRY

_CORRECTED = {code: UPSTREAM_KINDS[code] for code in (3, 4, 13, 15, 24, 33, 35, 36)} | {
    1: UPSTREAM_KINDS[1]._replace(group=None),
    2: UPSTREAM_KINDS[2]._replace(group=None),
    9: UPSTREAM_KINDS[9]._replace(j=Index.FLAG),
    16: UPSTREAM_KINDS[16]._replace(j=_COLUMN, removes="j"),
    20: UPSTREAM_KINDS[20]._replace(j=Index.DETAIL),
    21: UPSTREAM_KINDS[21]._replace(j=Index.DETAIL),
    22: UPSTREAM_KINDS[22]._replace(j=Index.UNUSED),
    23: UPSTREAM_KINDS[23]._replace(j=Index.UNUSED),
    32: UPSTREAM_KINDS[32]._replace(i=_ROW),
    34: Kind("A_ENTRY_CHANGED", None, _ENTRY),
    37: Kind("A_ROWS_JOINED", None, _ROW, _ROW),
}

KINDS = {"upstream": UPSTREAM_KINDS, "corrected": _CORRECTED}
