"""Compile the kernel once, and keep it on disk."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path:
    """Numba notices a change only in a function's own file, not in those it calls, so name the folder by them all."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {__file__}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("lumped", appauthor=False)
    return Path(root) / f"kernel-{digest.hexdigest()[:16]}"


CACHE_FOLDER = _cache_folder()
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp", "nsz"}}


def entry(function: Function) -> Function:
    """Compile a function that Python calls."""
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE_FOLDER)
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder can be written: compile on every start
        return numba.njit(**_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = previous


def inner(function: Function) -> Function:
    """Compile a function that allocates nothing into its caller. On a small grid, passing the arrays and counting
    references to them would cost more than the sums."""
    bare = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(forceinline=True, **bare, **_OPTIONS)(function)


def is_compiled(function: str = "march") -> bool:
    """Whether this function of the kernel can be loaded without the wait for compiling."""
    return any(CACHE_FOLDER.glob(f"*/*.{function}-*.nbc"))
