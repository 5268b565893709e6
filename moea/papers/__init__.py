"""The replications, a folder per paper. Reached through `moea replicate`."""

import importlib
from typing import TYPE_CHECKING

from moea.core import match

if TYPE_CHECKING:
    from moea.replication import Paper

__all__ = ["PAPERS", "SOURCES", "load"]

# Each name has a folder, with underscores for hyphens, whose __init__.py defines PAPER.
PAPERS = {
    "bnsa": "Liu, Zeng and Zhao: a fast bi-objective sort",
    "spanning-tree": "Li and Zheng: diversity by a spanning tree",
    "hybrid": "Zhang, Wang, Cui and Guo: Lévy steps and three parents",
    "adaptive": "Wang, Xu and Guo: self-adapting rates",
    "nsga2": "Deb, Pratap, Agarwal and Meyarivan: the baseline",
    "nsga3": "Deb and Jain: reference points for many objectives",
    "moead": "Zhang and Li: decomposition into scalar problems",
}
SOURCES = ("bnsa", "spanning-tree", "hybrid", "adaptive")  # the papers that set out to improve NSGA-II


def load(name: str) -> "Paper":
    """The paper of that `name`. It is imported only now, because it brings pandas and matplotlib with it."""
    folder = match("paper", name, PAPERS).replace("-", "_")
    return importlib.import_module(f"moea.papers.{folder}").PAPER
