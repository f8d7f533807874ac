"""Choose what a process finds in memory that it has not written."""

import os

ZEROS = 0x00
# As integers and as reals, one is huge and positive and the other large and negative.
PROBES = (0x7F, 0xC1)


def environment_with_memory(byte: int) -> dict[str, str]:
    """This process's environment, with malloc told to fill each new allocation with `byte`.

    glibc heeds it, and on Windows so does native/windows/filled_memory.c. macOS does not.
    """
    # Allocations from the per-thread cache would skip the filling.
    tunables = [os.environ.get("GLIBC_TUNABLES"), "glibc.malloc.tcache_count=0"]
    return {
        **os.environ,
        "MALLOC_PERTURB_": str(byte ^ 0xFF),
        "GLIBC_TUNABLES": ":".join(filter(None, tunables)),
    }
