"""Compile a function with numba, keeping the machine code on disk where that is possible."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

_F = TypeVar("_F", bound=Callable[..., object])


@cache
def _sources_stamp() -> str:
    """Of every file whose code, constants or tuples can end up inside a kernel."""
    here = Path(__file__).parent
    files = [*sorted(here.rglob("*.py")), here.parent / "core" / "network.py"]
    return sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's own notices a change in the function's file only, and raises on a damaged file."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        name = self._impl.filename_base
        self._cache_file = IndexDataCacheFile(self.cache_path, name, _sources_stamp())

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full disk, say: the kernel works all the same
            super().save_overload(signature, code)


def compiled(function: _F) -> _F:
    """numba caches beside the source or, if that is read-only, in the user's cache folder."""
    kernel = numba.njit(function, nogil=True, error_model="numpy")
    with suppress(RuntimeError):  # neither can be written
        kernel._cache = _Cache(function)
    return cast(_F, kernel)


def _part(function: _F, inline: bool) -> _F:
    """Counting references to every array in its arguments, at every call, would take longer than
    its work; and a way in from Python would take longer to compile."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_F, numba.njit(function, error_model="numpy", forceinline=inline, **options))


def helper(function: _F) -> _F:
    """For a function that makes no array, and that only kernels call."""
    return _part(function, inline=False)


def inner(function: _F) -> _F:
    """For a helper so small or so hot that it is written out at each call."""
    return _part(function, inline=True)
