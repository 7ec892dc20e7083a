"""Compile a function with numba, keeping the machine code on disk where that is possible."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar, cast

import numba

_F = TypeVar("_F", bound=Callable[..., object])


def _compile(function: _F, **options: bool) -> _F:
    """numba caches beside the source or, if that is read-only, in the user's cache folder."""
    jit = partial(numba.njit, nogil=True, error_model="numpy", **options)
    try:
        return cast(_F, jit(cache=True)(function))
    except RuntimeError:  # neither can be written
        return cast(_F, jit()(function))


def compiled(function: _F) -> _F:
    return _compile(function)


def inner(function: _F) -> _F:
    """For a helper that makes no array. Counting references to every array in its arguments,
    at every call, would take longer than its work."""
    return _compile(function, forceinline=True, _nrt=False)
