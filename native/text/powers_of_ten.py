"""Write the table with which numbers are parsed and printed: python powers_of_ten.py HEADER"""

import math
import sys
from fractions import Fraction
from pathlib import Path

LEAST, GREATEST = -326, 324


def leading_bits(power: int) -> int:
    """10 ** power, scaled by a power of two to 128 bits, and rounded up."""
    binary = (10**power).bit_length() - 1 if power >= 0 else -(10**-power).bit_length()
    scaled: Fraction = Fraction(10) ** power * Fraction(2) ** (127 - binary)
    return math.ceil(scaled)


def header() -> str:
    halves = (divmod(leading_bits(power), 1 << 64) for power in range(LEAST, GREATEST + 1))
    return (
        f"enum {{ LEAST_POWER = {LEAST}, GREATEST_POWER = {GREATEST} }};\n"
        "static const struct { uint64_t high, low; } POWERS_OF_TEN[] = {\n"
        + "".join(f"    {{{high:#x}u, {low:#x}u}},\n" for high, low in halves)
        + "};\n"
    )


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(header(), encoding="ascii")
