"""The task that a worker gets, which gives a noisy problem fresh random numbers.

A worker gets a copy of the problem's generator: with every task if it travels in the pickle, or once if it is imported
or inherited. Either way the copies would draw the same numbers. So before each task, every generator there is moved to
a stream that depends on its own first state, the run's seed and the number of the evaluation.

That is wrong for a function that draws fixed data at its first call, and only its later calls show it to be one.
"""

import contextlib
import gc
import hashlib
import io
import os
import pickle
import random
import sys
import uuid
from collections.abc import Iterator
from typing import Any

import numpy as np

from moea.core import Floats, Ints, PartialResult, Problem, RunError, evaluate_rows, explain

_KINDS = (np.random.BitGenerator, np.random.RandomState, random.Random)
_INTERPRETER = uuid.uuid4()
_TASKS_WATCHED = 4


def _this_process() -> tuple[uuid.UUID, int]:
    return _INTERPRETER, os.getpid()


class EvaluationTask:
    """Evaluates pieces of a batch in any process. Pickled together, the generators stay those of the problem."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self._problem, self._generators, self._seed = problem, _generators_within(problem), seed
        self._sender, self._address = _this_process(), id(problem)

    def __call__(self, X: Floats, rows: Ints, n_earlier: int) -> tuple[list[PartialResult], bool]:
        """Return the values of these rows, and whether the problem has drawn only at its first call in this process."""
        is_local = self._sender == _this_process()
        streams = of_the_process = [] if is_local else _process_generators.found()
        if not is_local or id(self._problem) != self._address:  # a thread shares the original, and needs nothing
            streams = streams + [(generator, _digest(generator)) for generator in self._generators]
        for generator, origin in streams:
            _reseed(generator, np.random.SeedSequence([origin, self._seed, n_earlier]))
        with _process_generators.watched(of_the_process), contextlib.nullcontext() if is_local else _picklable_errors():
            answer = list(evaluate_rows(self._problem, X, rows))
        return answer, _process_generators.has_drawn_only_at_first


@contextlib.contextmanager
def _picklable_errors() -> Iterator[None]:
    """Replace an error that cannot be unpickled, which would otherwise look like the death of the worker."""
    import cloudpickle

    try:
        yield
    except Exception as error:
        try:
            pickle.loads(cloudpickle.dumps(error))
        except Exception:
            raise RunError(explain(error)) from error
        raise


def _generators_within(value: object) -> list[Any]:
    import cloudpickle

    found = []

    class Finder(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, item: Any) -> Any:
            if _is_generator(item):
                found.append(item)
            return super().reducer_override(item)

    with contextlib.suppress(Exception):  # threads need no pickle, and a pool will say what it cannot send
        Finder(io.BytesIO()).dump(value)
    return found


class _ProcessGenerators:
    """The generators that live in this process, each with a digest of the state that it was found in."""

    def __init__(self) -> None:
        self._by_address: dict[int, tuple[Any, int]] = {}
        self._n_modules = 0
        self._draws: list[bool] = []

    @property
    def has_drawn_only_at_first(self) -> bool:
        return self._draws == [True] + [False] * (_TASKS_WATCHED - 1)

    @contextlib.contextmanager
    def watched(self, generators: list[tuple[Any, int]]) -> Iterator[None]:
        """Note whether each of this process's first tasks draws from any of them."""
        if not generators or len(self._draws) > _TASKS_WATCHED:
            yield
            return
        before = [_digest(generator) for generator, _ in generators]
        yield
        self._draws.append(before != [_digest(generator) for generator, _ in generators])

    def found(self) -> list[tuple[Any, int]]:
        if self._n_modules != len(sys.modules):
            self._n_modules = len(sys.modules)
            # Each process seeds the two global ones at random, which must not reach the run.
            unseeded = id(random.random.__self__), id(np.random.get_bit_generator())  # type: ignore[attr-defined]
            for item in filter(_is_generator, gc.get_objects()):
                origin = unseeded.index(id(item)) if id(item) in unseeded else _digest(item)
                self._by_address.setdefault(id(item), (item, origin))
        return list(self._by_address.values())


_process_generators = _ProcessGenerators()


def _is_generator(item: object) -> bool:
    return issubclass(type(item), _KINDS) and not isinstance(item, random.SystemRandom)


def _digest(generator: Any) -> int:
    state = generator.getstate() if isinstance(generator, random.Random) else getattr(generator, "state", None)
    return int.from_bytes(hashlib.sha256(pickle.dumps(state)).digest())


def _reseed(generator: Any, seeds: np.random.SeedSequence) -> None:
    if isinstance(generator, random.Random):
        generator.seed(seeds.generate_state(8).tobytes())
    elif isinstance(generator, np.random.RandomState):  # its bits are a generator of their own, but it keeps a spare
        generator.set_state(generator.get_state(legacy=False) | {"has_gauss": 0})
    else:
        generator.__setstate__(type(generator)(seeds).__getstate__())
