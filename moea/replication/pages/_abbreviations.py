"""What the abbreviations on a page stand for."""

import re
from collections.abc import Iterable, Iterator

from moea.report import Block, Bullets, Figure, Gallery, Heading, Paragraph, Table

_MEANINGS = {
    "NSGA-II": "the non-dominated sorting genetic algorithm II",
    "NSGA-III": "the successor of NSGA-II for many objectives",
    "FNSA": "the fast non-dominated sorting algorithm, which is NSGA-II's own",
    "BNSA": "the bi-objective non-dominated sorting algorithm",
    "APNS": "non-dominated sorting by the arena's principle",
    "NSTO": "Jensen's non-dominated sort for two objectives",
    "ST-NSGA-II": "NSGA-II with a spanning tree",
    "C-NSGA-II": "NSGA-II with clustering",
    "HSNSGA-II": "NSGA-II with hybrid strategies",
    "ADCNSGA-II": "NSGA-II with average-distance clustering",
    "SPEA2": "the strength Pareto evolutionary algorithm 2",
    "SDE": "shift-based density estimation",
    "PESA-II": "the Pareto envelope-based selection algorithm II",
    "PAES": "the Pareto archived evolution strategy",
    "NNIA": "the non-dominated neighbour immune algorithm",
    "MOEA/D": "the multi-objective evolutionary algorithm based on decomposition",
    "MOEA/IGD-NS": "an algorithm that selects by IGD with non-contributing solutions",
    "MOEA/DD": "an algorithm based on dominance and decomposition",
    "C-TAEA": "the two-archive evolutionary algorithm for constraints",
    "MOGLS": "multi-objective genetic local search",
    "RVEA": "the reference vector guided evolutionary algorithm",
    "PBI": "penalty-based boundary intersection",
    "TCH": "Tchebycheff's function",
    "DE": "differential evolution",
    "SBX": "simulated binary crossover",
    "pc": "the probability of crossover",
    "pm": "the probability of mutation",
    "IGD": "inverted generational distance, from the true front to the solutions",
    "γ": "the distance from the solutions to the true front",
    "Δ": "how uneven the gaps between solutions are",
    "UA": "a measure of uniformity",
    "TSP": "the travelling salesman problem",
}
_PROBLEMS = ("SCH", "FON", "POL", "KUR", "ZDT", "DTLZ", "SDTLZ", "WFG")


def abbreviations(blocks: Iterable[Block]) -> list[Block]:
    """Return a paragraph that explains the abbreviations in the blocks, if they have any."""
    text = " ".join(part for block in blocks for part in _texts(block))
    used = [f"{name}: {meaning}." for name, meaning in _MEANINGS.items() if re.search(rf"\b{name}\b", text)]
    if problems := [name for name in _PROBLEMS if re.search(rf"\b{name}\d*\b", text)]:
        used.append(f"{', '.join(problems)}: standard test problems.")
    if "†" in text:
        used.append("†: reconstructed, because part of its definition is not available.")
    return [Paragraph([" ".join(used)], aside=True)] if used else []


def _texts(block: Block) -> Iterator[str]:
    match block:
        case str():
            yield block
        case Heading():
            yield block.text
        case Paragraph():
            yield from (part for part in block.parts if isinstance(part, str))
        case Bullets():
            yield from (text for item in block.items for text in _texts(item))
        case Figure():
            yield from (block.caption, block.comparison)
        case Gallery():
            yield from (text for picture in block.pictures for text in (picture.caption, picture.comparison))
        case Table():
            yield from (block.caption, *block.header, *(cell for row in block.rows for cell in row))
