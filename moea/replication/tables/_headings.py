"""Recognises the headings and the row labels of a printed table."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

PROBLEM, ALGORITHM, INDICATOR, STATISTIC, N_OBJ = "problem", "algorithm", "indicator", "statistic", "n_obj"
Tags = dict[str, str]  # what is known of a cell, such as {"problem": "ZDT1", "statistic": "std"}


def _by_spelling(spellings: Mapping[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, words in spellings.items() for spelling in words.split()}


# The headings of columns that say what their row is about.
KEY_COLUMNS = _by_spelling(
    {
        PROBLEM: "problem problems prob instance instances testinstance testproblem function functions benchmark",
        ALGORITHM: "algorithm algorithms alg method methods",
        INDICATOR: "indicator indicators metric metrics measure",
        STATISTIC: "statistic statistics stat",
        N_OBJ: "m nobj obj #obj objectives #objectives",
        "case": "case",
        "table": "table",
        "reading": "reading",
        "size": "n d nvar variables dim dimension fe fes evaluations generations population runs no",
    }
)
_STATISTICS = _by_spelling(
    {
        "mean": "mean average avg value meanstd meansd",
        "median": "median med medianiqr",
        "std": "std sd stdev stddev deviation standarddeviation",
        "variance": "variance var",
        "spread": "spread",
        "best": "best",
        "worst": "worst",
        "other": "min max minimum maximum iqr rank pvalue p se",
    }
)
INDICATOR_WORDS = _by_spelling(
    {
        "igd": "igd",
        "igd_plus": "igd+ igdplus",
        "gamma": "gamma \u03b3 gd",
        "delta": "delta δ",
        "hypervolume": "hypervolume hv",
        "spacing": "spacing sp",
        "extent": "extent",
        "evenness": "evenness",
        "epsilon": "epsilon ε",
    }
)
_OBJECTIVES = re.compile(r"(?:m|nobj)=(\d+)|(\d+)obj(?:ectives?)?")


def folded(label: str) -> str:
    """Return the label without its case, spaces, hyphens or citation. A number keeps its sign and its point."""
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", label).casefold())
    text = re.sub(r"\s|\[[\d, -]+\]\s*$|[†‡*↑↓^\u200b\ufeff]", "", text)
    return re.sub(r"(?<=\w)-|-(?![\d.])|\.(?!\d)|[_/():±]|(?<=mean)\+/?-", "", text)


@dataclass(frozen=True)
class Vocabulary:
    """The folded names of the paper file's problems and algorithms, and its indicators by their folded labels."""

    problems: frozenset[str]
    algorithms: frozenset[str]
    indicators: Mapping[str, str]

    def tags(self, cell: str | float) -> Tags:
        """Return what a heading says, as far as it is known: one thing for "SPEA2", and two for "SPEA2 std"."""
        if not isinstance(cell, str):
            return {}
        if tags := self._tag(cell):
            return tags
        for gap in re.finditer(r"[\s_(]+", cell):
            first, second = self._tag(cell[: gap.start()]), self._tag(cell[gap.end() :])
            if first and second and first.keys() != second.keys():
                return first | second
        return {}

    def tags_in(self, titles: Iterable[str]) -> Tags:
        """Return the indicator if the titles name only one, and the median if they name it and not the mean."""
        words = {folded(word) for title in titles for word in re.findall(r"[^\W_]+\+?", title)}
        named = {self.indicators[word] for word in words if word in self.indicators}
        is_median = bool(words & {"median", "medians"}) and not words & {"mean", "means", "average"}
        return ({INDICATOR: named.pop()} if len(named) == 1 else {}) | ({STATISTIC: "median"} if is_median else {})

    def _tag(self, text: str) -> Tags:
        word = folded(text)
        if word in self.algorithms or word in self.problems:
            return {ALGORITHM if word in self.algorithms else PROBLEM: text.strip()}
        if word in self.indicators:
            return {INDICATOR: text.strip()}
        if word in _STATISTICS:
            return {STATISTIC: _STATISTICS[word]}
        found = _OBJECTIVES.fullmatch(word)
        return {N_OBJ: found[1] or found[2]} if found else {}
