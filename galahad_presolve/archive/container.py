"""The bytes of an archive: a JSON header and plain arrays, under one checksum."""

from __future__ import annotations

import hashlib
import json
import struct
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ..errors import InvalidArchive

VERSION = 4
_MAGIC = b"\x89GPZ\r\n\x1a\n"
_PREFIX = struct.Struct("<8sQQQ")  # magic, version, bytes in the header, bytes in the arrays
_TYPES = ("<f4", "<f8", "<i4", "<i8")
# From format 2 on, an array is stored in the first of these that holds it exactly.
_NARROW_TYPES = {"i": ("|i1", "<i2", "<i4"), "f": ("|i1", "<i2", "<f4")}
_SAMPLE = 64
_DIGEST_BYTES = hashlib.sha256().digest_size
_CHUNK_BYTES = 1 << 24


def pack(
    header: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]], version: int
) -> Iterator[bytes]:
    """The pieces of the file, in order."""
    arrays = {name: a.astype(a.dtype.newbyteorder("<"), copy=False) for name, a in arrays.items()}
    listing = [[name, array.dtype.str, array.size] for name, array in arrays.items()]
    if version > 1:
        arrays = {name: _narrowed(array) for name, array in arrays.items()}
        for entry, array in zip(listing, arrays.values(), strict=True):
            entry.append(array.dtype.str)
    text = json.dumps({**header, "arrays": listing}, separators=(",", ":")).encode()
    size = sum(array.nbytes for array in arrays.values())
    start = _PREFIX.pack(_MAGIC, version, len(text), size) + text
    digest = hashlib.sha256(start)
    yield start
    for array in arrays.values():
        digest.update(piece := array.tobytes())
        yield piece
    yield digest.digest()


def _narrowed(array: NDArray[Any]) -> NDArray[Any]:
    def exactly(values: NDArray[Any], dtype: str) -> NDArray[Any] | None:
        narrow = values.astype(dtype)
        bits = f"<i{values.itemsize}"  # which tell -0 from 0
        is_exact = np.array_equal(narrow.astype(values.dtype).view(bits), values.view(bits))
        return narrow if is_exact else None

    with np.errstate(all="ignore"):
        for dtype in _NARROW_TYPES[array.dtype.kind]:
            if np.dtype(dtype).itemsize >= array.itemsize:
                break
            sample = array[:: 1 + array.size // _SAMPLE].copy()
            if exactly(sample, dtype) is not None and (narrow := exactly(array, dtype)) is not None:
                return narrow
    return array


def unpack(stream: BinaryIO) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    """The header, with the "version" added, and the arrays, which may be read-only."""
    prefix = stream.read(_PREFIX.size)
    if not prefix or not _MAGIC.startswith(prefix[: len(_MAGIC)]):
        raise InvalidArchive("this is not an archive of galahad-presolve")
    if len(prefix) < _PREFIX.size:
        raise InvalidArchive("the archive is truncated")
    _, version, header_size, arrays_size = _PREFIX.unpack(prefix)
    if not 1 <= version <= VERSION:
        raise InvalidArchive(
            f"the archive has version {version}, and this release reads up to {VERSION}: "
            "it was written by a newer galahad-presolve, or is damaged"
        )
    size = header_size + arrays_size
    rest = _read_at_most(stream, size + _DIGEST_BYTES + 1)
    if len(rest) < size + _DIGEST_BYTES:
        raise InvalidArchive(
            f"the archive is truncated: {size + _DIGEST_BYTES - len(rest)} bytes are missing"
        )
    digest = hashlib.sha256(prefix)
    digest.update(rest[:size])
    if digest.digest() != rest[size:]:
        raise InvalidArchive("the archive is damaged: its checksum does not match")
    try:
        header = json.loads(bytes(rest[:header_size]))
        return header | {"version": version}, _arrays(header["arrays"], rest[header_size:size])
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
        raise InvalidArchive(f"the archive is damaged: its header is wrong ({error})") from None


def _read_at_most(stream: BinaryIO, size: int) -> memoryview:
    """In pieces, so that a wrong size asks for no more memory than the file holds."""
    data = bytearray()
    while chunk := stream.read(min(size - len(data), _CHUNK_BYTES)):
        data += chunk
    return memoryview(data).toreadonly()


def _arrays(listing: Any, data: memoryview) -> dict[str, NDArray[Any]]:
    arrays = {}
    for name, dtype, length, *narrow in listing:
        stored = narrow[0] if narrow else dtype
        if dtype not in _TYPES or stored not in (dtype, *_NARROW_TYPES[dtype[1]]):
            raise ValueError(f"array {name!r:.50} has a bad type or length")
        if type(length) is not int or length < 0:
            raise ValueError(f"array {name!r:.50} has a bad type or length")
        array = np.frombuffer(data, stored, length)
        data = data[array.nbytes :]
        arrays[name] = array.astype(dtype, copy=False)
    if data:
        raise ValueError("the arrays do not fill their space")
    return arrays
