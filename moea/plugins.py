"""Loads the user's own problems and algorithms, given as objects or as `module:name`."""

import contextlib
import functools
import importlib
import importlib.util
import inspect
import sys
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from moea import algorithms, problems
from moea.algorithms import Algorithm
from moea.core import InputError, Problem, checked_options, match, name_of

_PARTS_BY_ARITY = {1: "sorter", 2: "truncation", 4: "variation"}
_EXTERNAL_PARAMETERS = {"problem", "pop_size", "evaluations", "budget"}
_VARIATION_PARAMETERS = {"parents", "lower", "upper", "rng"}
_TRUSTED_PACKAGES = ("moea.problems.", "moea.algorithms.", "pymoo.problems.", "pymoo.algorithms.")
_allowed_folders: ContextVar[Sequence[Path] | None] = ContextVar("allowed_folders", default=None)
_ACCEPTED_ALGORITHMS = (
    "an algorithm (from moea.algorithms.get, a subclass of Algorithm, or pymoo's), a function marked with "
    "moea.algorithms.external, or a part: sorter(F), truncation(F, keep) or variation(parents, lower, upper, rng)"
)


@contextlib.contextmanager
def allowing_code(folders: Sequence[Path] | None) -> Iterator[None]:
    """Restrict `load` to moea's and pymoo's problems and algorithms, and to modules in `folders`.

    If `folders` is None, any code is allowed.
    """
    token = _allowed_folders.set(folders)
    try:
        yield
    finally:
        _allowed_folders.reset(token)


def load(reference: str, folder: Path | None = None) -> Any:
    """Return the object named `module:name`, looking in `folder`, the working directory, and then Python's path."""
    module_name, _, name = reference.rpartition(":")
    if not name or not all(part.isidentifier() for part in module_name.split(".")):
        raise InputError(f"{reference!r} is not of the form module:name, as in my_problems:beam")
    allowed = _allowed_folders.get()
    if allowed is not None and f"{module_name}.".startswith(_TRUSTED_PACKAGES):
        found = _import_name(module_name, name)  # from where they are installed, and not from beside the file
        if isinstance(found, type) and any(_is_a_library_base(base) for base in found.__mro__):
            return found
    elif allowed is None or allowed:
        for place in (Path.cwd(), folder):
            if place is not None and str(place.resolve()) not in sys.path:
                sys.path.insert(0, str(place.resolve()))
        if allowed is None or not _is_found_elsewhere(module_name.partition(".")[0], allowed):
            return _import_name(module_name, name)
    beside = ", and is not in a module beside the file" if allowed else ""
    raise InputError(
        f"{reference} is no problem or algorithm of moea or pymoo{beside}; if you trust the file, --allow-code lets "
        "it run that code"
    )


def _is_a_library_base(cls: type) -> bool:
    return cls.__module__.startswith(("moea.core.", "pymoo.core.")) and cls.__name__ in ("Problem", "Algorithm")


def _is_found_elsewhere(package: str, folders: Sequence[Path]) -> bool:
    """Return whether an import would take the package from outside these folders, without running its code."""
    importlib.invalidate_caches()
    try:
        spec = importlib.util.find_spec(package)
    except ValueError:  # the running script has no spec
        return True
    if spec is None:  # the import will say that there is none
        return False
    places = spec.submodule_search_locations or [str(spec.origin) if spec.has_location else ""]
    allowed = {folder.resolve() for folder in folders}
    return not all(place and Path(place).parent.resolve() in allowed for place in places)


def _import_name(module_name: str, name: str) -> Any:
    importlib.invalidate_caches()
    try:
        module = importlib.import_module(module_name)
    except Exception as error:
        raise InputError(f"cannot import {module_name!r}: {type(error).__name__}: {error}") from None
    if not hasattr(module, name):
        name = match(f"name in {module_name}", name, (key for key in vars(module) if key[0] != "_"))
    return getattr(module, name)


def load_problem(name: object, options: dict[str, Any], folder: Path | None = None) -> Problem:
    """Return a built-in problem or the user's own.

    Parameters
    ----------
    name
        A built-in name, `module:name`, or the object itself. The object may be a class or function that makes the
        problem.
    options
        The problem's options.
    folder
        The first place to look for the module.
    """
    if isinstance(name, str) and ":" not in name:
        return problems.get(name, **options)
    found, display_name = _resolve(name, folder)
    if callable(found):
        try:
            found = found(**options)
        except Exception as error:
            raise InputError(
                f"{display_name} must be a problem, or make one when called; "
                f"calling it gave {type(error).__name__}: {error}"
            ) from None
    elif options:
        raise InputError(f"{display_name} is a finished problem, and takes no option {next(iter(options))!r}")
    return problems.as_problem(found)


def load_algorithm(name: object, options: dict[str, Any], folder: Path | None = None) -> Any:
    """Return an `Algorithm` (built in, the user's, or NSGA-II with the user's part) or an `External` one.

    Parameters
    ----------
    name
        A built-in name, `module:name`, or the object itself.
    options
        The algorithm's options. If `name` is a part, the options that NSGA-II lacks go to the part. A value may be
        `module:name`, or a dict with such a "name" and options for that function.
    folder
        The first place to look for modules.
    """
    options = {key: _load_option(value, folder) for key, value in options.items()}
    if isinstance(name, str) and ":" not in name:
        return algorithms.get(name, **options)
    found, display_name = _resolve(name, folder)
    if isinstance(found, type) and issubclass(found, Algorithm):
        return _instantiate(found, options)
    if isinstance(found, Algorithm):
        return found.with_options(**options) if options else found
    if isinstance(found, algorithms.External) or algorithms.is_pymoo_algorithm(found):
        return algorithms.external(found).with_options(**options)
    if not callable(found):
        raise InputError(f"{display_name} must be {_ACCEPTED_ALGORITHMS}")
    required = [parameter for parameter in _required_parameters(found) if parameter not in options]
    if _EXTERNAL_PARAMETERS.intersection(required):
        return algorithms.external(found).with_options(**options)
    # An external algorithm also has four parameters. When given as `module:name`, such a function is a variation.
    is_ambiguous = len(required) == 4 and not isinstance(name, str) and not _VARIATION_PARAMETERS.intersection(required)
    if len(required) not in _PARTS_BY_ARITY or is_ambiguous:
        raise InputError(f"{display_name} must be {_ACCEPTED_ALGORITHMS}")
    nsga2_options = inspect.signature(algorithms.NSGA2).parameters
    own = {key: options.pop(key) for key in list(options) if key in _parameters(found) and key not in nsga2_options}
    return algorithms.get("nsga2", **{_PARTS_BY_ARITY[len(required)]: _with_options(found, own)} | options)


def _resolve(name: object, folder: Path | None) -> tuple[Any, str]:
    """Return the object, and its name for messages."""
    return (load(name, folder), name) if isinstance(name, str) else (name, name_of(name))


def _load_option(value: Any, folder: Path | None) -> Any:
    if isinstance(value, dict) and ":" in str(value.get("name")):
        function = load(value["name"], folder)
        options = {key: item for key, item in value.items() if key != "name"}
        if not callable(function):
            raise InputError(f"{value['name']} is not a function, and takes no options")
        return _with_options(function, checked_options(value["name"], function, options))
    return load(value, folder) if isinstance(value, str) and ":" in value else value


def _instantiate(cls: type[Algorithm], options: dict[str, Any]) -> Algorithm:
    """Pass the options to the class's constructor if it takes them, and set the rest as inherited fields."""
    parameters = inspect.signature(cls.__init__).parameters
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
    arguments = {key: value for key, value in options.items() if takes_any or key in parameters}
    try:
        algorithm = cls(**arguments)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"cannot make {cls.__name__}: {type(error).__name__}: {error}") from None
    rest = {key: value for key, value in options.items() if key not in arguments}
    return algorithm.with_options(**rest) if rest else algorithm


def _with_options(function: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
    if not options:
        return function
    configured = functools.partial(function, **options)
    listed = ", ".join(f"{k}={name_of(v) if callable(v) else repr(v)}" for k, v in sorted(options.items()))
    configured.__name__ = f"{name_of(function)}({listed})"  # type: ignore[attr-defined]
    return configured


def _parameters(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    try:
        return dict(inspect.signature(function).parameters)
    except ValueError:  # a built-in function that does not tell
        return {}


def _required_parameters(function: Callable[..., Any]) -> list[str]:
    """Return the positional parameters that have no default, except a sorter's `needed`."""
    return [
        name
        for name, parameter in _parameters(function).items()
        if parameter.default is parameter.empty and parameter.kind <= parameter.POSITIONAL_OR_KEYWORD
        if name != "needed"
    ]
