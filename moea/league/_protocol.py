"""The algorithms that take part, their budget, and which differences between two entrants test an idea."""

from dataclasses import dataclass
from typing import Any

RUNS = 7
QUICK_RUNS = 2
EVALUATIONS = 25_000
QUICK_EVALUATIONS = 2_000
INDICATOR = "igd_plus"
BASELINE = "nsga2"
FINEST = 0.001  # scores below it tie: the reference fronts have gaps as wide
POPULATIONS = {2: 100, 3: 105, 4: 120, 5: 126, 6: 126}  # each is a whole lattice of reference directions

ENTRANTS: dict[str, dict[str, Any]] = {
    "nsga2": {"name": "nsga2"},
    "nsga2-de": {"name": "nsga2", "variation": "de", "crossover_rate": 1},
    "nsga3": {"name": "nsga3"},
    "moead": {"name": "moead"},
    "moead-pbi": {"name": "moead", "decomposition": "pbi"},
    "moead-de": {"name": "moead", "variation": "de"},
    "rvea": {"name": "rvea"},
    "sms-emoa": {"name": "sms-emoa"},
    "spea2": {"name": "spea2"},
    "spea2-sde": {"name": "spea2", "density": "shifted"},
    "pesa2": {"name": "pesa2"},
    "nnia": {"name": "nnia"},
    "moea-igd-ns": {"name": "moea-igd-ns"},
    "ibea": {"name": "ibea"},
    "ar-moea": {"name": "ar-moea"},
    "knea": {"name": "knea"},
    "grea": {"name": "grea"},
    "moeadd": {"name": "moeadd"},
    "ctaea": {"name": "ctaea"},
    "ccmo": {"name": "ccmo"},
    "c-nsga2": {"name": "c-nsga2"},
    "adc-nsga2": {"name": "adc-nsga2"},
    "staged-nsga2": {"name": "staged-nsga2"},
    "ramped-nsga2": {"name": "ramped-nsga2"},
    "st-nsga2": {"name": "st-nsga2"},
    "hsnsga2": {"name": "hsnsga2"},
    "adaptive-nsga2": {"name": "adaptive-nsga2"},
    "hsnsga2, Lévy only": {"name": "hsnsga2", "three_parents": False},
    "hsnsga2, three parents only": {"name": "hsnsga2", "levy": False},
    "hsnsga2, neither": {"name": "hsnsga2", "levy": False, "three_parents": False},
    "hsnsga2 + tree": {"name": "hsnsga2", "truncation": "spanning-tree"},
    "adaptive-nsga2 + tree": {"name": "adaptive-nsga2", "truncation": "spanning-tree"},
}
VARIANTS = {  # what an entrant is, where its algorithm's docstring would not say it
    "nsga2-de": "NSGA-II that breeds by differential evolution (Li and Zhang 2009)",
    "moead-pbi": "MOEA/D with penalty-based boundary intersection in place of Tchebycheff's function",
    "moead-de": "MOEA/D that breeds by differential evolution (Li and Zhang 2009)",
    "spea2-sde": "SPEA2 with shift-based density, by which a point that lags counts as crowded (Li et al. 2014)",
    "hsnsga2, Lévy only": "HSNSGA-II with two parents",
    "hsnsga2, three parents only": "HSNSGA-II without its random long jumps, the Lévy steps",
    "hsnsga2, neither": "HSNSGA-II with two parents and no Lévy steps, which is nearly NSGA-II",
    "hsnsga2 + tree": "HSNSGA-II with the last front cut by a spanning tree",
    "adaptive-nsga2 + tree": "NSGA-II with self-adapting rates, and the last front cut by a spanning tree",
}
MOST_OBJECTIVES = {"sms-emoa": 3}  # with five, one run takes as long as those of all the others ten times over


@dataclass(frozen=True)
class Idea:
    """The entrant `using` differs from `without` in this idea alone."""

    name: str
    using: str
    without: str
    meaning: str = ""  # for a sentence of its own, which a combination of ideas does not get


IDEAS = (
    Idea("spanning tree", "st-nsga2", "nsga2", "thinning the population along one, to spread it evenly"),
    Idea("Lévy steps", "hsnsga2, Lévy only", "hsnsga2, neither", "random long jumps in the crossover"),
    Idea("three parents", "hsnsga2, three parents only", "hsnsga2, neither", "in place of two"),
    Idea("Lévy steps and three parents", "hsnsga2", "hsnsga2, neither"),
    Idea("self-adapting rates†", "adaptive-nsga2", "nsga2", "of crossover and mutation, in the course of a run"),
    Idea("spanning tree, given Lévy steps and three parents", "hsnsga2 + tree", "hsnsga2"),
    Idea("self-adapting rates†, given the spanning tree", "adaptive-nsga2 + tree", "st-nsga2"),
)

DEBS, TEXTBOOK = CROSSOVERS = ("Deb's", "textbook")


def with_crossover(label: str, crossover: str) -> str:
    """Return the label of an entrant with that form of SBX. Those with the textbook's serve only to test the ideas."""
    return label if crossover == DEBS else f"{label}, textbook SBX"


def entries(n_obj: int, normalize: bool) -> dict[str, dict[str, Any]]:
    """Return a study's algorithms by label: the entrants, and both sides of each idea with the textbook SBX."""
    chosen = {label: entry for label, entry in ENTRANTS.items() if n_obj <= MOST_OBJECTIVES.get(label, n_obj)}
    for label in dict.fromkeys(side for idea in IDEAS for side in (idea.using, idea.without)):
        chosen[with_crossover(label, TEXTBOOK)] = ENTRANTS[label] | _textbook_options(ENTRANTS[label]["name"])
    for_all = {"normalize": normalize, "eliminate_duplicates": False}  # each entrant as its paper has it
    return {label: entry | for_all for label, entry in chosen.items()}


def _textbook_options(name: str) -> dict[str, str]:
    if name == "hsnsga2":  # it has a crossover of its own, which takes only its beta from SBX
        return {"sbx": "unbounded", "mutation": "clipped-polynomial"}
    return {"variation": "unbounded-sbx"}
