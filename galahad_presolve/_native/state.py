"""The owner of one native handle, and the marshalling to and from it."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..control import OWN_FIELDS, Control
from ..errors import PresolveError
from ..inform import Inform, Status
from .calls import LineSink, call_in_background
from .declarations import STRUCT_CONTROLS
from .library import Library

Arrays: TypeAlias = Mapping[str, NDArray[Any]]

NOT_CANONICAL = Status(-900)


class Sizes(NamedTuple):
    n: int
    m: int
    a_ne: int
    h_ne: int
    f: float
    q: float = 0.0


@lru_cache(maxsize=64)
def prepared_control(
    library: Library, control: Control
) -> tuple[Control, Any, Any, dict[str, int]]:
    """The control with its defaults resolved, and its C data, which native calls only read."""
    resolved = control.resolved(library.dtype, library.engine)
    values = {name: getattr(resolved, name) for name in STRUCT_CONTROLS}
    for limit in ("max_nbr_transforms", "transf_buffer_size"):
        if values[limit] is None:
            values[limit] = library.largest_size
    own = {name: freq for name in OWN_FIELDS if (freq := getattr(resolved, name)) is not None}
    struct = library.ffi.new("control", values | {"transf_file_name": b""})
    return resolved, struct, library.ffi.new("ipc_[]", [-1] * 5), own


class State:
    """PRESOLVE's data for one problem. Arrays given to it must be contiguous and of full length."""

    def __init__(self, library: Library, control: Control, handle: Any = None) -> None:
        ffi = library.ffi
        self.library = library
        self.control, self._struct, unset, own = prepared_control(library, control)
        self.keeps_history_on_disk = bool(control.transf_buffer_size or control.transf_file_name)
        self._lock = threading.Lock()
        self._readers = 0
        self._abandoned: Any = None
        slot = ffi.new("void **", handle)
        if handle is None:
            library.initialize(slot, ffi.new("control"), ffi.new("ipc_ *"))
            if library.engine == "corrected":
                library.tune(slot[0], unset, True)
        # Ctrl-C would be swallowed in a finaliser that runs Python code, and this one runs none.
        self._finaliser = ffi.gc(ffi.new("inform"), partial(library.terminate, slot, self._struct))
        self._slot = slot
        for name in own if handle is None and library.engine == "corrected" else ():
            self.put(name, own[name])

    def close(self) -> None:
        """Free the native memory, once every call in progress has ended."""
        with self._lock:
            if self._slot is not None:
                self._abandoned, self._slot = self._slot, None
            self._free_if_unused()

    def _free_if_unused(self) -> None:
        if self._abandoned is not None and not self._readers:
            self._abandoned = None
            self.library.ffi.release(self._finaliser)

    def read(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a function that only reads the state. Other threads may do so meanwhile."""
        with self._lock:
            handle = self._handle
            self._readers += 1
        try:
            return function(handle, *arguments)
        finally:
            with self._lock:
                self._readers -= 1
                self._free_if_unused()

    def _write(self, function: Callable[..., Any], *arguments: Any) -> Any:
        with self._lock, self.library.exclusive:
            return function(self._handle, *arguments)

    def __enter__(self) -> State:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def closed(self) -> bool:
        return self._slot is None

    @property
    def _handle(self) -> Any:
        if self._slot is None:
            raise PresolveError("this presolved problem has been closed")
        return self._slot[0]

    def copy(self) -> State:
        with self._lock:
            handle = self.library.copy(self._handle)
        if not handle:
            status = Status.MEMORY_FULL
            raise PresolveError(status.meaning, Inform(status, status.meaning))
        return State(self.library, self.control, handle)

    def apply(
        self,
        sizes: Sizes,
        arrays: Arrays,
        *,
        maximize: bool,
        history_path: str | None,
        sinks: Sequence[LineSink],
        interruptible: bool,
    ) -> Inform:
        problem = self._problem(arrays, sizes)
        apply = partial(self._write, self.library.apply)
        return self._call(apply, [problem], sinks, arrays, maximize, history_path, interruptible)

    def restore(self, given: Arrays, restored: Arrays, sinks: Sequence[LineSink]) -> Inform:
        """Fill `restored`, with its "basis" if it has one. On upstream this uses the state up."""
        library = self.library
        arguments = [
            self._problem({name: array for name, array in point.items() if name != "basis"})
            for point in (given, restored)
        ]
        if library.engine == "upstream":
            restore = partial(self._write, library.restore)
        elif "basis" in restored:
            restore = partial(self.read, library.restore_basis)
            arguments += [library.ffi.from_buffer(point["basis"]) for point in (given, restored)]
        else:
            restore = partial(self.read, library.restore)
        return self._call(restore, arguments, sinks, (given, restored))

    def map(self, function: Callable[..., int], *points: Arrays) -> Status:
        """Call a function that reads the state, takes these points and returns a status."""
        return Status(self.read(function, *map(self._problem, points)))

    def sizes(self) -> Sizes:
        """Those of the reduced problem, counting both triangles of H."""
        struct = self.library.ffi.new("problem")
        with self._lock:
            self.library.sizes(self._handle, struct)
        return Sizes(struct.n, struct.m, struct.a_ne, struct.h_ne, struct.f, struct.q)

    def export(self, sizes: Sizes, arrays: Arrays) -> None:
        """Fill the arrays with the parts of the reduced problem that their keys name."""
        with self._lock:
            self.library.export(self._handle, self._problem(arrays, sizes))

    def get(self, name: str, length: int | None = None) -> NDArray[Any]:
        """A copy of a part of the state, or of its start. It is empty if this problem has none."""
        with self._lock:
            return self._view(name, -1)[:length].copy()

    def scalar(self, name: str) -> int:
        """An integer of the state."""
        return int(self.get(name)[0])

    def put(self, name: str, values: ArrayLike) -> None:
        """Replace a part of the state. Nothing checks the values."""
        with self._lock:
            view = self._view(name, np.size(values))
            if view.size < np.size(values):
                raise MemoryError(f"no memory is left for {name}")
            view[:] = values

    def adopt_control(self) -> None:
        """Tell a state that was put together, not applied, what the starting point depends on."""
        for name in ("infinity", "y_sign", "z_sign", "final_y_bounds", "final_z_bounds"):
            self.put(name, getattr(self.control, name))

    def _view(self, name: str, new_length: int) -> NDArray[Any]:
        library, ffi = self.library, self.library.ffi
        address, length, is_real = ffi.new("void **"), ffi.new("ipc_ *"), ffi.new("bool *")
        library.component(self._handle, name.encode(), new_length, address, length, is_real)
        dtype = library.dtype if is_real[0] else library.index_dtype
        if length[0] <= 0:
            return np.empty(0, dtype)
        return np.frombuffer(ffi.buffer(address[0], length[0] * dtype.itemsize), dtype)

    def _problem(self, arrays: Arrays, sizes: Sizes | None = None) -> Any:
        ffi = self.library.ffi
        struct = ffi.new("problem", sizes)
        from_buffer = ffi.from_buffer
        for name, array in arrays.items():
            setattr(struct, name, from_buffer(array))
        return struct

    def _call(
        self,
        function: Callable[..., None],
        problems: Sequence[Any],
        sinks: Sequence[LineSink],
        borrowed: object,
        maximize: bool = False,
        history_path: str | None = None,
        interruptible: bool = False,
    ) -> Inform:
        ffi, control = self.library.ffi, self.control
        options = ffi.new("options", (maximize, control.get_y_bounds, control.get_z_bounds))
        inform = ffi.new("inform")
        # A call that outlives an interrupted wait still needs all that its structs point to.
        kept_alive = [borrowed]

        def call(pipes: Sequence[str]) -> None:
            paths = [*zip(("out_path", "errout_path"), pipes, strict=False)]
            for member, path in [*paths, ("history_path", history_path)]:
                if path is not None:
                    kept_alive.append(text := ffi.new("char[]", os.fsencode(path)))
                    setattr(options, member, text)
            function(self._struct, options, *problems, inform)

        if sinks or interruptible:
            options.stop_flag = flag = ffi.new("int32_t *")
            kept_alive.append(flag)
            call_in_background(call, sinks, stop=lambda: flag.__setitem__(0, 1))
        else:
            call(())
        return _read_inform(ffi, inform)


def _read_inform(ffi: Any, struct: Any) -> Inform:
    status = Status(struct.status)
    message = status.meaning
    if status < 0:
        words = ffi.buffer(struct.message)[:].decode("ascii", "replace").replace("\0", " ").split()
        if words and "successful" not in words:
            message = " ".join(words)
    return Inform(status, message, struct.nbr_transforms)
