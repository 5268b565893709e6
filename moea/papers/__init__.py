"""The built-in papers, each in a folder of its own. `moea replicate` runs them."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING

from moea.core import match

if TYPE_CHECKING:
    from moea.replication import Paper

__all__ = ["PAPERS", "SOURCES", "load"]

# Each name has a folder, with underscores for hyphens, that holds its paper.toml and published.csv.
PAPERS = {
    "bnsa": "Liu, Zeng and Zhao: a fast bi-objective sort",
    "spanning-tree": "Li and Zheng: diversity by a spanning tree",
    "hybrid": "Zhang, Wang, Cui and Guo: Lévy steps and three parents",
    "adaptive": "Wang, Xu and Guo: self-adapting rates",
    "nsga2": "Deb, Pratap, Agarwal and Meyarivan: the baseline",
    "nsga3": "Deb and Jain: reference points for many objectives",
    "moead": "Zhang and Li: decomposition into scalar problems",
    "moead-de": "Li and Zhang: MOEA/D with differential evolution, on bent Pareto sets",
    "rvea": "Cheng, Jin, Olhofer and Sendhoff: reference vectors",
    "sde": "Li, Yang and Liu: shift-based density estimation",
    "ctaea": "Li, Chen, Fu and Yao: two archives for constrained problems",
}
SOURCES = ("bnsa", "spanning-tree", "hybrid", "adaptive")  # the papers that set out to improve NSGA-II


def load(name: str) -> "Paper":
    """Return the built-in paper of that name."""
    return _read(match("paper", name, PAPERS))


@functools.cache
def _read(name: str) -> "Paper":
    from moea.replication import read_paper  # only now, because it brings pandas and matplotlib with it

    folder = name.replace("-", "_")
    return read_paper(Path(__file__).with_name(folder) / "paper.toml", _refuse, name, f"{__name__}.{folder}")


def _refuse(remark: str) -> None:
    raise ValueError(remark)
