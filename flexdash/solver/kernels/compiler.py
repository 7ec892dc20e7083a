"""Compile a function with numba, keeping the machine code on disk where that is possible."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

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


def is_on_disk(kernel: Any) -> bool:
    """Whether numba has cached a kernel for this Python since its source last changed."""
    folder, function = kernel.stats.cache_path, kernel.py_func
    source = Path(function.__code__.co_filename)
    python = "py{}{}".format(*sys.version_info)
    indexes = (
        Path(folder).glob(f"{source.stem}.{function.__name__}-*.{python}*.nbi") if folder else ()
    )
    return any(index.stat().st_mtime >= source.stat().st_mtime for index in indexes)
