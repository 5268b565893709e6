"""The seed of each run in a study."""

import hashlib

from moea.algorithms import Algorithm, External
from moea.core import name_of
from moea.fingerprints import fingerprint


def run_seed(seed: int, *identity: object) -> int:
    """Return a run's seed, which depends on the study's seed and on what the run is, never on where or when it runs."""
    return int.from_bytes(hashlib.sha256(repr((seed, *identity)).encode()).digest()[:8]) >> 1


def behaviour(algorithm: Algorithm | External) -> str:
    """Return the description of an algorithm that seeds its runs. The sorter is left out, as it changes no result."""
    if isinstance(algorithm, External):
        return algorithm.name
    # Not by repr, which may be the user's own, or hold an object's address.
    options = (f"{k}={_describe(v)}" for k, v in algorithm.changed_options().items() if k != "sorter")
    return f"{algorithm.name}({', '.join(options)})"


def _describe(value: object) -> str:
    if callable(value):
        return name_of(value)
    if value is None or isinstance(value, int | float | str):
        return repr(value)
    return fingerprint(value, with_code=False)
