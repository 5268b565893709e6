"""The user's own problems and algorithms: as objects, or named as `module:name`."""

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

PARTS = {1: "sorter", 2: "truncation", 4: "variation"}  # by the number of arguments that a part requires
_OF_A_WHOLE_RUN = {"problem", "pop_size", "evaluations", "budget"}
_OF_A_VARIATION = {"parents", "lower", "upper", "rng"}
_OF_THE_LIBRARIES = ("moea.problems.", "moea.algorithms.", "pymoo.problems.", "pymoo.algorithms.")
_allowed_folders: ContextVar[Sequence[Path] | None] = ContextVar("allowed_folders", default=None)
_WHAT_RUNS = (
    "an algorithm (from moea.algorithms.get, a subclass of Algorithm, or pymoo's), a function marked with "
    "moea.algorithms.external, or a part: sorter(F), truncation(F, keep) or variation(parents, lower, upper, rng)"
)


@contextlib.contextmanager
def allowing_code(folders: Sequence[Path] | None) -> Iterator[None]:
    """While a file is read, let `load` take only moea's and pymoo's problems and algorithms, and modules in `folders`.

    None allows any code.
    """
    token = _allowed_folders.set(folders)
    try:
        yield
    finally:
        _allowed_folders.reset(token)


def load(reference: str, folder: Path | None = None) -> Any:
    """The object, its module looked for in `folder`, the working directory, and then Python's path."""
    module_name, _, name = reference.rpartition(":")
    if not name or not all(part.isidentifier() for part in module_name.split(".")):
        raise InputError(f"{reference!r} is not of the form module:name, as in my_problems:beam")
    allowed = _allowed_folders.get()
    if allowed is not None and f"{module_name}.".startswith(_OF_THE_LIBRARIES):
        found = _imported(module_name, name)  # from where they are installed, and not from beside the file
        if isinstance(found, type) and any(_is_a_library_base(base) for base in found.__mro__):
            return found
    elif allowed is None or allowed:
        for place in (Path.cwd(), folder):
            if place is not None and str(place.resolve()) not in sys.path:
                sys.path.insert(0, str(place.resolve()))
        if allowed is None or not _is_found_elsewhere(module_name.partition(".")[0], allowed):
            return _imported(module_name, name)
    beside = ", and is not in a module beside the file" if allowed else ""
    raise InputError(
        f"{reference} is no problem or algorithm of moea or pymoo{beside}; if you trust the file, --allow-code lets "
        "it run that code"
    )


def _is_a_library_base(cls: type) -> bool:
    return cls.__module__.startswith(("moea.core.", "pymoo.core.")) and cls.__name__ in ("Problem", "Algorithm")


def _is_found_elsewhere(package: str, folders: Sequence[Path]) -> bool:
    """Return whether an import would take the package from any other place than those folders. It runs nothing."""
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


def _imported(module_name: str, name: str) -> Any:
    importlib.invalidate_caches()
    try:
        module = importlib.import_module(module_name)
    except Exception as error:
        raise InputError(f"cannot import {module_name!r}: {type(error).__name__}: {error}") from None
    if not hasattr(module, name):
        name = match(f"name in {module_name}", name, (key for key in vars(module) if key[0] != "_"))
    return getattr(module, name)


def load_problem(name: object, options: dict[str, Any], folder: Path | None = None) -> Problem:
    """A built-in problem, or the user's: an object, or a class or function that makes one from the options.

    name: a built-in name, `module:name`, or the object itself.
    folder: where to look for the module first.
    """
    if isinstance(name, str) and ":" not in name:
        return problems.get(name, **options)
    found, called = _found(name, folder)
    if callable(found):
        try:
            found = found(**options)
        except Exception as error:
            raise InputError(
                f"{called} must be a problem, or make one when called; calling it gave {type(error).__name__}: {error}"
            ) from None
    elif options:
        raise InputError(f"{called} is a finished problem, and takes no option {next(iter(options))!r}")
    return problems.as_problem(found)


def load_algorithm(name: object, options: dict[str, Any], folder: Path | None = None) -> Any:
    """An `Algorithm` (built in, the user's, or NSGA-II with the user's part), or an `External` one.

    name: a built-in name, `module:name`, or the object itself.
    options: the algorithm's; beside a part, those that NSGA-II lacks are the part's. A value may be `module:name`,
        or a dict with such a "name" and options for that function.
    folder: where to look for modules first.
    """
    options = {key: _option(value, folder) for key, value in options.items()}
    if isinstance(name, str) and ":" not in name:
        return algorithms.get(name, **options)
    found, called = _found(name, folder)
    if isinstance(found, type) and issubclass(found, Algorithm):
        return _instance_of(found, options)
    if isinstance(found, Algorithm):
        return found.with_options(**options) if options else found
    if isinstance(found, algorithms.External) or algorithms.is_pymoo_algorithm(found):
        return algorithms.external(found).with_options(**options)
    if not callable(found):
        raise InputError(f"{called} must be {_WHAT_RUNS}")
    required = [parameter for parameter in _required(found) if parameter not in options]
    if _OF_A_WHOLE_RUN.intersection(required):
        return algorithms.external(found).with_options(**options)
    # Four arguments could as well be a whole run's. By `module:name` they have always meant a variation.
    unclear = len(required) == 4 and not isinstance(name, str) and not _OF_A_VARIATION.intersection(required)
    if len(required) not in PARTS or unclear:
        raise InputError(f"{called} must be {_WHAT_RUNS}")
    of_nsga2 = inspect.signature(algorithms.NSGA2).parameters
    own = {key: options.pop(key) for key in list(options) if key in _parameters(found) and key not in of_nsga2}
    return algorithms.get("nsga2", **{PARTS[len(required)]: _configured(found, own)} | options)


def _found(name: object, folder: Path | None) -> tuple[Any, str]:
    """The object, and what to call it in a message."""
    return (load(name, folder), name) if isinstance(name, str) else (name, name_of(name))


def _option(value: Any, folder: Path | None) -> Any:
    if isinstance(value, dict) and ":" in str(value.get("name")):
        function = load(value["name"], folder)
        options = {key: item for key, item in value.items() if key != "name"}
        if not callable(function):
            raise InputError(f"{value['name']} is not a function, and takes no options")
        return _configured(function, checked_options(value["name"], function, options))
    return load(value, folder) if isinstance(value, str) and ":" in value else value


def _instance_of(cls: type[Algorithm], options: dict[str, Any]) -> Algorithm:
    """Options go to its constructor, which may be the user's own, and the rest to the fields that it inherits."""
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


def _configured(function: Callable[..., Any], options: dict[str, Any]) -> Callable[..., Any]:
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


def _required(function: Callable[..., Any]) -> list[str]:
    """Its positional parameters without a default, but for a sorter's `needed`."""
    return [
        name
        for name, parameter in _parameters(function).items()
        if parameter.default is parameter.empty and parameter.kind <= parameter.POSITIONAL_OR_KEYWORD
        if name != "needed"
    ]
