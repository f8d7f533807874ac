"""Which controls GALAHAD's C struct holds."""

from ..control import FIELDS

# The struct leaves the get_* flags out.
STRUCT_CONTROLS = [name for name in FIELDS if not name.startswith("get_")]
