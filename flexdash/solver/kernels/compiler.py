"""Compile a function with numba, keeping the machine code on disk where that is possible."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

_F = TypeVar("_F", bound=Callable[..., object])


def compiled(function: _F) -> _F:
    """numba caches beside the source or, if that is read-only, in the user's cache folder."""
    try:
        return cast(_F, numba.njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:  # neither can be written
        return cast(_F, numba.njit(nogil=True, error_model="numpy")(function))
