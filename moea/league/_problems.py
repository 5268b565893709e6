"""The problems of each family, in two halves. No problem is in both, with any options or number of objectives."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

CHOOSING, CONFIRMING = HALVES = ("choosing", "confirming")
_ZDT_SHIFT, _DTLZ_SHIFT = 1.0, -0.5  # ZDT's optimum leaves the origin, and DTLZ's moves onto it


@dataclass(frozen=True)
class Family:
    """`choosing` and `confirming` list their problems by the number of objectives.

    A family `has_units` if its objectives differ in size. Every entrant is then told to normalise them.
    """

    name: str
    description: str
    choosing: dict[int, str]
    confirming: dict[int, str]
    has_units: bool = False

    def halves(self, n_obj: int) -> dict[str, str]:
        """Return the half of each problem, by its label."""
        return {label: half for half in HALVES for label in _labels(getattr(self, half).get(n_obj, ""))}


FAMILIES = (
    Family(
        "regular fronts",
        "one smooth piece, which is shaped like a triangle or a part of a sphere",
        {2: "zdt1, zdt4, zdt2 shifted", 3: "dtlz1, dtlz4 shifted, wfg4", 5: "dtlz1 shifted, dtlz4, wfg7"},
        {2: "zdt6 shifted, dtlz2, wfg6", 3: "dtlz2 shifted, dtlz3, wfg5", 5: "dtlz2 shifted, dtlz3, wfg8"},
    ),
    Family(
        "irregular fronts",
        "in pieces, upside down, or a mere curve",
        {2: "zdt3, wfg2", 3: "dtlz7, dtlz1 negated, wfg4 negated", 5: "dtlz7, dtlz1 negated, wfg7 negated"},
        {2: "kur, pol", 3: "dtlz5, dtlz2 negated, wfg5 negated", 5: "dtlz2 negated, dtlz3 negated, wfg6 negated"},
        has_units=True,
    ),
    Family(
        "bent sets",
        "the best designs lie on a curve, so that their variables must change together",
        {2: "lz1, lz2, lz4, lz7, uf4, uf6", 3: "lz6"},
        {2: "lz3, lz5, lz8, lz9, uf5, uf7", 3: "uf9"},
    ),
    Family(
        "constrained problems",
        "constraints cut or hide the front",
        {2: "constr, tnk, ctp1, ctp3, ctp6", 5: "water"},
        {2: "srn, ctp2, ctp4, ctp5, ctp7"},
        has_units=True,
    ),
    Family(
        "real designs",
        "engineering problems of two to seven variables, some of them whole numbers",
        {2: "re21, re23, re25", 3: "re31, re34, re35", 4: "re41", 6: "re61"},
        {2: "re22, re24", 3: "re32, re33, re36, re37", 4: "re42"},
        has_units=True,
    ),
)


def entry(label: str, n_obj: int) -> dict[str, Any]:
    """Return a problem as an entry of a study."""
    name, _, variant = label.partition(" ")
    variants: dict[str, dict[str, Any]] = {
        "": {},
        "shifted": {"shift": _ZDT_SHIFT if name.startswith("zdt") else _DTLZ_SHIFT},
        "negated": {"minus": True},
    }
    return {"name": name} | ({"n_obj": n_obj} if name.startswith(("dtlz", "wfg")) else {}) | variants[variant]


def _labels(listed: str) -> Iterator[str]:
    return filter(None, listed.split(", "))
