"""What went, and why: the rows and the columns, grouped by reason."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from ..history import Fate
from .markup import paragraph, section, table, text

MOST_LISTED = 5000  # in one page's rows, columns or conflict: a browser is slow with more
_KEPT = "kept"


def _reason(fate: Fate) -> str:
    if fate.reduced_index is not None:
        return _KEPT
    return re.split(r" at -?\d|, (?:column|perhaps) ", fate.description)[0]


def fates_section(kind: str, size: int, fate_of: Callable[[int], Fate]) -> str:
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for index in range(size):
        groups[_reason(fate_of(index))].append(index)
    removed = size - len(groups.get(_KEPT, ()))
    return section(f"{kind}s: {removed:,} of {size:,} removed", *_groups(kind, groups, fate_of))


def _groups(
    kind: str, groups: dict[str, list[int]], fate_of: Callable[[int], Fate]
) -> Iterator[str]:
    listed = _shares({reason: len(members) for reason, members in groups.items()})
    for reason in sorted(groups, key=lambda reason: (reason == _KEPT, -len(groups[reason]))):
        members = groups[reason]
        style = _KEPT if reason == _KEPT else kind.lower()
        count = f'<span class="count {style}">{len(members):,}</span>'
        yield f"<details><summary>{count} <span>{text(reason)}</span></summary>\n"
        if listed[reason] < len(members):
            yield paragraph(f"The first {listed[reason]:,} of these:")
        fates = map(fate_of, members[: listed[reason]])
        yield table((), ((fate.name or str(fate.index), fate) for fate in fates))
        yield "</details>\n"
    if (size := sum(map(len, groups.values()))) > MOST_LISTED:
        yield paragraph(
            f"The lists share the first {MOST_LISTED:,} of {size:,} between them. "
            f"Presolved.{kind.lower()}_fate tells of any other."
        )


def _shares(sizes: dict[str, int]) -> dict[str, int]:
    """Small groups are listed whole, and the large ones share what is left."""
    left, shares = MOST_LISTED, {}
    for done, reason in enumerate(sorted(sizes, key=sizes.__getitem__)):
        shares[reason] = min(sizes[reason], left // (len(sizes) - done))
        left -= shares[reason]
    return shares
