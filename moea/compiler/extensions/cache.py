"""A check on numba's cache, so that machine code is used only for the source that it was made from.

numba writes its index before the code and reuses file names, so a failed write leaves old code under a new index. Here
each entry records what it was made from, and whatever cannot be read or written is compiled again.
"""

import contextlib
import functools
import pickle
import uuid
import zlib
from pathlib import Path
from typing import Any

import numba
from numba.core.serialize import dumps


def enable_cache(compiled: Any, stamp: bytes, made_with: object) -> None:
    """Cache a kernel. Entries with another `stamp` are replaced, and those `made_with` other libraries are kept."""
    with contextlib.suppress(RuntimeError):  # raised when no folder is writable
        compiled.enable_caching()
        cache = compiled._cache
        cache._cache_file = _VerifiedFiles(cache._cache_file, stamp, made_with)
        cache.save_overload = functools.partial(_save_if_possible, cache.save_overload)


def is_cached(compiled: Any, signature: Any) -> bool:
    """Return whether the code can be loaded. The index cannot tell: another process may still be writing the code."""
    with contextlib.suppress(AttributeError, TypeError):
        key = compiled._cache._index_key(signature, compiled.targetctx.codegen())
        return compiled._cache._cache_file.verified_content(key) is not None
    return False


def has_entries(compiled: Any) -> bool:
    with contextlib.suppress(AttributeError):
        files = compiled._cache._cache_file
        return any(made_with == files.made_with for _, made_with in files.index())
    return False


def works() -> bool:
    """Return whether code from other source or libraries is never loaded. With a full disk, none may be loaded."""

    def probe() -> int:
        return 1

    probe.__qualname__ = f"probe_{uuid.uuid4().hex}"  # other processes may be making this check
    origins = [(b"source", "libraries"), (b"source", "other libraries"), (b"edited source", "libraries")]
    kernels = [numba.njit(probe) for _ in origins]
    for compiled, origin in zip(kernels, origins, strict=True):
        enable_cache(compiled, *origin)
    if (folder := kernels[0].stats.cache_path) is None:
        raise PermissionError("no folder is writable; NUMBA_CACHE_DIR names one")
    try:
        return all(compiled() == 1 and not compiled.stats.cache_hits for compiled in kernels)
    finally:
        for file in Path(folder).glob(f"*{probe.__qualname__}*"):
            file.unlink()


def _save_if_possible(save: Any, *arguments: Any) -> None:
    with contextlib.suppress(OSError):
        save(*arguments)


class _VerifiedFiles:
    """A wrapper around numba's index and data files of one kernel, which verifies each entry."""

    def __init__(self, files: Any, stamp: bytes, made_with: object) -> None:
        files._source_stamp = self._stamp = stamp
        self._files = files
        self.made_with = made_with

    def index(self) -> dict[Any, str]:
        try:
            return self._files._load_index()
        except Exception:  # what unpickling a damaged file raises can be anything
            return {}

    def save(self, key: Any, code: Any) -> None:
        if not self.index():
            self.flush()  # numba would fail on a damaged index
        content = dumps(code)
        self._files.save((key, self.made_with), (self._signature(key, content), content))

    def load(self, key: Any) -> Any:
        with contextlib.suppress(Exception):
            if content := self.verified_content(key):
                return pickle.loads(content)
        return None

    def verified_content(self, key: Any) -> bytes | None:
        with contextlib.suppress(Exception):
            signature, content = self._files.load((key, self.made_with))
            if signature == self._signature(key, content):
                return bytes(content)
        return None

    def flush(self) -> None:
        self._files.flush()

    def _signature(self, key: Any, content: bytes) -> tuple[Any, ...]:
        return self._stamp, self.made_with, key, zlib.crc32(content)
