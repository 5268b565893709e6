"""Digests of the source code and libraries that machine code was made from.

numba does not notice an edit to a kernel that is called from another file, so a stamp takes in the source of the
imported kernels too. Import a kernel by name, and keep a kernel's constants in its own file.
"""

import functools
import hashlib
import re
import sys
from pathlib import Path

import llvmlite
import numba
import numpy as np
from numba.extending import is_jitted

_PACKAGE = Path(__file__).parents[1]
_FOLDERS_OF_SHARED_STEPS = ("core", "sorting", "diversity", "variation", "algorithms/steps")


def digest(*contents: bytes) -> bytes:
    return hashlib.sha256(b"".join(contents)).digest()


def _digest_of_folder(name: str) -> bytes:
    return digest(*(file.read_bytes() for file in sorted((_PACKAGE / name).rglob("*.py"))))


# Read on import, or a process that outlives an edit or an upgrade would cache its old code under the new source.
STAMP_OF_COMPILER = _digest_of_folder("compiler")
_STAMP_OF_SHARED_STEPS = digest(STAMP_OF_COMPILER, *map(_digest_of_folder, _FOLDERS_OF_SHARED_STEPS))
_ALGORITHM_SOURCES = {file.stem: file.read_bytes() for file in (_PACKAGE / "algorithms").glob("*.py")}

NUMBA_VERSION: str = numba.__version__
LIBRARIES = NUMBA_VERSION, llvmlite.__version__, np.__version__


@functools.cache
def stamp_of(module_name: str) -> bytes:
    """Return a digest of a module's source, and of the modules from which it imports kernels."""
    module = sys.modules[module_name]
    imported = {value.py_func.__module__ for value in vars(module).values() if is_jitted(value)}
    source = Path(str(module.__file__)).read_bytes()
    return digest(STAMP_OF_COMPILER, source, *map(stamp_of, sorted(imported - {module_name})))


def stamp_of_steps(module_name: str) -> bytes:
    """Return a digest of the source of all the steps that a module can call.

    These are the shared steps and, for an algorithm, its own module and those of the algorithms that it imports. So an
    edit to one algorithm leaves the compiled loops of the others valid.
    """
    package, _, name = module_name.rpartition(".")
    names = [name] if package == "moea.algorithms" and name in _ALGORITHM_SOURCES else []
    for name in names:  # the list grows as imports are found
        words = set(re.findall(r"\w+", _ALGORITHM_SOURCES[name].decode()))
        names += sorted(words & _ALGORITHM_SOURCES.keys() - {*names, "__init__"})
    return digest(_STAMP_OF_SHARED_STEPS, *map(_ALGORITHM_SOURCES.__getitem__, names))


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
