"""Digests of the source code and libraries that machine code was made from.

numba does not notice an edit to a kernel that is called from another file, so a stamp takes in the source of the
imported kernels too. Import a kernel by name, and keep a kernel's constants in its own file.
"""

import functools
import hashlib
import sys
from pathlib import Path

import llvmlite
import numba
import numpy as np
from numba.extending import is_jitted

_PACKAGES_WITH_STEPS = ("compiler", "core", "sorting", "diversity", "variation", "algorithms")


def digest(*contents: bytes) -> bytes:
    return hashlib.sha256(b"".join(contents)).digest()


def _digest_of_folder(name: str) -> bytes:
    return digest(*(file.read_bytes() for file in sorted((Path(__file__).parents[1] / name).rglob("*.py"))))


# Read on import, or a process that outlives an edit or an upgrade would cache its old code under the new source.
_BY_PACKAGE = {name: _digest_of_folder(name) for name in _PACKAGES_WITH_STEPS}
STAMP_OF_COMPILER = _BY_PACKAGE["compiler"]
STAMP_OF_ALL_STEPS = digest(*_BY_PACKAGE.values())

NUMBA_VERSION: str = numba.__version__
LIBRARIES = NUMBA_VERSION, llvmlite.__version__, np.__version__


@functools.cache
def stamp_of(module_name: str) -> bytes:
    """Return a digest of a module's source, and of the modules from which it imports kernels."""
    module = sys.modules[module_name]
    imported = {value.py_func.__module__ for value in vars(module).values() if is_jitted(value)}
    source = Path(str(module.__file__)).read_bytes()
    return digest(STAMP_OF_COMPILER, source, *map(stamp_of, sorted(imported - {module_name})))


@functools.cache
def stamp_of_files_in(folder: Path) -> bytes:
    return digest(*(file.read_bytes() for file in sorted(folder.glob("*.py"))))


@functools.cache
def cache_folder() -> Path | None:
    """Return the folder in which numba caches this package's code, or None if no folder is writable."""
    try:
        return Path(numba.njit(cache=True)(lambda: None).stats.cache_path)
    except (RuntimeError, AttributeError):
        return None
