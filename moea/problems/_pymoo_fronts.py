"""The true front of a pymoo problem. Nothing is downloaded, so a score never depends on the network."""

import contextlib
import inspect
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from moea.core import Floats, InputError, Problem
from moea.problems._registry import PROBLEMS

_FRONT_METHODS = {"_calc_pareto_front", "pareto_front"}
_BUILT_IN = {name.replace("-", ""): name for name in PROBLEMS} | {"kursawe": "kur"}


def own_front(problem: Any) -> Floats:
    """Return the front that the problem computes for itself, or no points if it has none that can be trusted.

    A front that was inherited from before the objectives were redefined belongs to another problem. One that pymoo
    draws at random, as for WFG, would change the scores from call to call.
    """
    none = np.empty((0, problem.n_obj))
    owners = [set(vars(each)) for each in (problem, *type(problem).__mro__)]
    first = next((names for names in owners if names & {"_evaluate", *_FRONT_METHODS}), set())
    if not first & _FRONT_METHODS or type(problem).__module__.startswith("pymoo.problems.many.wfg"):
        return none
    try:
        with _without_downloads():
            front = np.array(problem.pareto_front(), np.float64, ndmin=2)
    except Exception:  # pymoo raises a plain Exception where it knows no front
        return none
    return front if front.shape[1:] == (problem.n_obj,) and np.isfinite(front).all() else none


@contextlib.contextmanager
def _without_downloads() -> Iterator[None]:
    from unittest import mock

    remote = sys.modules.get("pymoo.util.remote")
    with mock.patch.object(remote.Remote, "load", side_effect=OSError) if remote else contextlib.nullcontext():
        yield


def same_built_in_problem(wrapper: Problem, problem: Any) -> Problem | None:
    """Return the built-in problem of the same name, if it has the same bounds and gives the same values."""
    if not (name := _BUILT_IN.get(type(problem).__name__.lower())):
        return None
    known = {key: getattr(problem, key, None) for key in ("n_obj", "n_var", "k")} | {"radius": vars(problem).get("r")}
    known["difficulty"] = [getattr(problem, key, None) for key in ("eta", "zeta", "gamma")]
    options = {key: known[key] for key in inspect.signature(PROBLEMS[name]).parameters if key in known}
    with contextlib.suppress(InputError):
        ours = PROBLEMS[name](**options)
        if _are_close([ours.lower, ours.upper], [wrapper.lower, wrapper.upper]):
            X = ours.points_at(np.random.default_rng(0).random((20, ours.n_var)))
            (F, G), (their_F, their_G) = ours.objectives_and_constraints(X), wrapper.objectives_and_constraints(X)
            sorted_G = [np.empty(0) if each is None else np.sort(each, axis=1) for each in (G, their_G)]
            return ours if _are_close(F, their_F) and _are_close(*sorted_G) else None
    return None


def _are_close(ours: Any, theirs: Any) -> bool:
    return np.shape(ours) == np.shape(theirs) and np.allclose(ours, theirs, rtol=1e-9, atol=1e-9)
