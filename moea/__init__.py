"""Multi-objective evolutionary algorithms, and replications of the papers that describe them."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

__version__ = "0.4.0"
__all__ = [
    "InputError",
    "Optimizer",
    "Problem",
    "Result",
    "algorithms",
    "compare",
    "diversity",
    "indicators",
    "minimize",
    "problems",
    "read_fronts",
    "sorting",
]

if TYPE_CHECKING:
    from moea import algorithms, diversity, indicators, problems, sorting
    from moea.core import InputError, Problem
    from moea.io import read_fronts
    from moea.optimizer import Optimizer, Result, minimize
    from moea.study import compare
else:
    _HOMES = {
        "Optimizer": "moea.optimizer",
        "Result": "moea.optimizer",
        "minimize": "moea.optimizer",
        "InputError": "moea.core",
        "Problem": "moea.core",
        "read_fronts": "moea.io",
        "compare": "moea.study",
    }

    def __getattr__(name: str) -> object:
        """Import on first use: numba alone takes longer to load than `moea --help` may."""
        if name not in __all__:
            raise AttributeError(f"module 'moea' has no attribute {name!r}")
        home = _HOMES.get(name)
        globals()[name] = getattr(_import_module(home), name) if home else _import_module(f"moea.{name}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
