"""numba's cache of compiled kernels, held to one rule: machine code is used only for the source it was made from.

- numba does not notice an edit to a kernel that is called from another file, so the cache is stamped with the source
  of the imported kernels too. Import a kernel by name; keep a kernel's constants in its own file.
- numba writes its index before the code and reuses the files' names, so a write that fails leaves old code under a new
  index. Here each entry says itself what it was made from, and whatever cannot be read or written is compiled again.
"""

import contextlib
import functools
import hashlib
import pickle
import sys
import zlib
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.serialize import dumps
from numba.extending import is_jitted
from numpy.lib.introspect import opt_func_info

_IN_EVERY_KERNEL = ("_jit.py", "_cache.py", "_borrowing.py", "_arrays.py")
_HOMES_OF_STEPS = ("core", "sorting", "diversity", "variation", "algorithms")


def _digest(*contents: bytes) -> bytes:
    return hashlib.sha256(b"".join(contents)).digest()


def _digest_of_folders(names: tuple[str, ...]) -> bytes:
    files = sorted(file for name in names for file in (Path(__file__).parents[1] / name).glob("*.py"))
    return _digest(*(file.read_bytes() for file in files))


def _numpy_has_its_own_powers() -> bool:
    """On processors with AVX-512 numpy computes powers itself, and their last bit can differ from the C library's."""
    (power,) = opt_func_info("^power$", "float64").get("power", {"": {"current": "baseline"}}).values()
    return not power["current"].startswith("baseline")


# Read at once: a process that outlives an edit or an upgrade would file its old code under the new source.
STAMP_OF_ALL_STEPS = _digest_of_folders(_HOMES_OF_STEPS)
_STAMP_OF_COMPILER = _digest(*(Path(__file__).with_name(name).read_bytes() for name in _IN_EVERY_KERNEL))

NUMPY_HAS_ITS_OWN_POWERS = _numpy_has_its_own_powers()
_LIBRARIES = numba.__version__, np.__version__, NUMPY_HAS_ITS_OWN_POWERS  # which kernels are called depends on them


@functools.cache
def stamp_of(module_name: str) -> bytes:
    """Of a module's source, and of those from which it imports kernels."""
    module = sys.modules[module_name]
    imported = {value.py_func.__module__ for value in vars(module).values() if is_jitted(value)}
    source = Path(str(module.__file__)).read_bytes()
    return _digest(_STAMP_OF_COMPILER, source, *map(stamp_of, sorted(imported - {module_name})))


def give_cache(compiled: Any, stamp: bytes) -> bool:
    """False if no folder is writable, or this numba keeps its cache in another way. Then discard `compiled`."""
    with contextlib.suppress(RuntimeError):  # raised when no folder is writable
        compiled.enable_caching()
    cache = getattr(compiled, "_cache", None)
    if not hasattr(getattr(cache, "_cache_file", None), "_source_stamp"):
        return False
    assert cache is not None
    cache._cache_file = _SealedFiles(cache._cache_file, stamp)
    cache.save_overload = functools.partial(_save_if_possible, cache.save_overload)
    return True


def is_cached(compiled: Any, signature: Any) -> bool:
    with contextlib.suppress(AttributeError, TypeError):
        key = compiled._cache._index_key(signature, compiled.targetctx.codegen())
        return (key, _LIBRARIES) in compiled._cache._cache_file.index()
    return False


def has_been_compiled(compiled: Any) -> bool:
    """For any arguments, by this process or an earlier one."""
    with contextlib.suppress(AttributeError):
        return bool(compiled.overloads or compiled._cache._cache_file.index())
    return False


def _save_if_possible(save: Any, *arguments: Any) -> None:
    with contextlib.suppress(OSError):
        save(*arguments)


class _SealedFiles:
    """Stands in for numba's index and data files of one kernel."""

    def __init__(self, files: Any, stamp: bytes) -> None:
        files._source_stamp = self._stamp = stamp
        self._files = files

    def index(self) -> dict[Any, str]:
        try:
            return self._files._load_index()
        except Exception:  # what unpickling a damaged file raises can be anything
            return {}

    def save(self, key: Any, code: Any) -> None:
        if not self.index():
            self.flush()  # numba would stumble over a damaged one
        content = dumps(code)
        self._files.save((key, _LIBRARIES), (self._seal(key, content), content))

    def load(self, key: Any) -> Any:
        with contextlib.suppress(Exception):
            seal, content = self._files.load((key, _LIBRARIES))
            if seal == self._seal(key, content):
                return pickle.loads(content)
        return None

    def flush(self) -> None:
        self._files.flush()

    def _seal(self, key: Any, content: bytes) -> tuple[Any, ...]:
        return self._stamp, _LIBRARIES, key, zlib.crc32(content)
