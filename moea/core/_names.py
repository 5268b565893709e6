"""Case-insensitive look-up of names, with a suggestion for a misspelt one."""

import difflib
import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from moea.core._errors import InputError

T = TypeVar("T")


def match(kind: str, name: object, valid: Iterable[str]) -> str:
    """Return the member of `valid` that equals `name` in any case. Otherwise raise an error that lists them."""
    spellings = {candidate.lower(): candidate for candidate in valid}
    if isinstance(name, str) and name.lower() in spellings:
        return spellings[name.lower()]
    if not spellings:
        raise InputError(f"unknown {kind} {name!r}; there are none")
    nearest = _nearest(str(name).lower(), list(spellings))
    suggestion = f"; did you mean {spellings[nearest]!r}?" if nearest else ""
    raise InputError(f"unknown {kind} {name!r}{suggestion} (valid: {', '.join(spellings.values())})")


def _nearest(name: str, valid: list[str]) -> str | None:
    """Return a valid name that `name` may be a misspelling of, or the only one that it abbreviates."""
    close = difflib.get_close_matches(name, valid, n=1, cutoff=0.7)
    close += difflib.get_close_matches(name.replace("-", ""), valid, n=1, cutoff=0.7)
    shuffled = [candidate for candidate in valid if sorted(candidate) == sorted(name)]
    longer = [candidate for candidate in valid if len(name) >= 3 and candidate.startswith(name)]
    return next(iter(shuffled + close + (longer if len(longer) == 1 else [])), None)


def look_up(kind: str, name: object, registry: Mapping[str, T]) -> T:
    """Return the entry of `registry` whose name matches, as `match` finds it."""
    if isinstance(name, str) and name in registry:
        return registry[name]
    return registry[match(kind, name, registry)]


def checked_options(owner: str, factory: Callable[..., object], options: Mapping[str, Any]) -> dict[str, Any]:
    """Return `options` with the keys spelt as the parameters of `factory` are. Refuse an unknown key."""
    if not options:
        return {}
    valid = inspect.signature(factory).parameters
    return {match(f"{owner} option", name, valid): value for name, value in options.items()}


def name_of(function: object) -> str:
    """Return the name of a function, or of the class of a callable object."""
    return getattr(function, "__name__", type(function).__name__)
