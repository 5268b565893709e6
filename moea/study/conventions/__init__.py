"""The conventions of other libraries: all that they do without being told, and that a paper therefore seldom states.

Each library's are held as data in one file. A study that names them starts from them, and its entries override them.
"""

from moea.core import match
from moea.study.conventions._conventions import Conventions
from moea.study.conventions._jmetal import JMETAL
from moea.study.conventions._platemo import PLATEMO
from moea.study.conventions._pymoo import PYMOO

__all__ = ["LIBRARIES", "NO_CONVENTIONS", "Conventions", "checked_name"]

LIBRARIES = {library.name: library for library in (PLATEMO, JMETAL, PYMOO)}
NO_CONVENTIONS = "none"  # the name for moea's own defaults


def checked_name(key: str, name: object) -> str:
    """Return the name of a library's conventions, or "none", and refuse any other."""
    return match(key, name, [*LIBRARIES, NO_CONVENTIONS])
