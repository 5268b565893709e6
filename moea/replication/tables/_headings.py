"""Recognises the headings and the row labels of a printed table."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

PROBLEM, ALGORITHM, INDICATOR, STATISTIC, N_OBJ = "problem", "algorithm", "indicator", "statistic", "n_obj"
SIZES = ("n_var", "pop_size", "evaluations", "generations", "runs")
UNUSED = "unused"  # a column that says nothing about the numbers that are judged
Tags = dict[str, str]  # what is known of a cell, such as {"problem": "ZDT1", "statistic": "std"}


def _by_spelling(spellings: Mapping[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, words in spellings.items() for spelling in words.split()}


# The headings of columns that say what their row is about.
_KEY_COLUMNS = _by_spelling(
    {
        PROBLEM: "problem problems prob instance instances testinstance testproblem function functions benchmark",
        ALGORITHM: "algorithm algorithms alg method methods",
        INDICATOR: "indicator indicators metric metrics measure",
        STATISTIC: "statistic statistics stat",
        N_OBJ: "m nobj obj #obj objectives #objectives",
        "case": "case",
        "table": "table",
        "reading": "reading",
        "n_var": "d nvar variables #variables dim dimension",
        "pop_size": "np population popsize populationsize",
        "evaluations": "fe fes maxfe maxfes nfe evaluations",
        "generations": "generations gen maxgen",
        "runs": "runs",
        UNUSED: "no #",
    }
)
_STATISTICS = _by_spelling(
    {
        "mean": "mean average aver avg value meanstd meansd",
        "median": "median med medianiqr",
        "std": "std sd stdev stddev deviation standarddeviation",
        "variance": "variance var",
        "spread": "spread",
        "best": "best",
        "worst": "worst",
    }
)
_OTHER_STATISTICS = ("min", "max", "minimum", "maximum", "iqr", "rank", "pvalue", "p", "se")
INDICATOR_WORDS = _by_spelling(
    {
        "igd": "igd",
        "igd_plus": "igd+ igdplus igdp",
        "gamma": "gamma \u03b3 gd",
        "delta": "delta δ",
        "hypervolume": "hypervolume hv",
        "spacing": "spacing",
        "extent": "extent",
        "evenness": "evenness",
        "epsilon": "epsilon ε ep eps epsilon+ ε+ iε iε+",
        # Measures that moea lacks. They are known by name, so that their numbers are not taken for another's.
        "": "nhv hvr hvd rhv ihv gd+ gdp igdx igdf igdns migd mhv nigd deltap δp gspread er r2 pd dm cpf psp rpsp ms "
        "ahd coverage cmetric feasiblerate feasibility fr runtime runtimes time cputime seconds",
    }
)
AMBIGUOUS_WORDS = ("sp", "spread")  # jMetal means Deb's spread by both; others mean spacing, or another spread
_OBJECTIVES = re.compile(r"(?:m|nobj)=(\d+)|(\d+)obj(?:ectives?)?")


def folded(label: str) -> str:
    """Return the label without its case, spaces, hyphens or citation. A number keeps its sign and its point.

    An asterisk is a mark of a footnote, except in RVEA*, which is another algorithm than RVEA.
    """
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", label).casefold())
    text = re.sub(r"\s|\[[\d, -]+\]\s*$|(?<!rvea)\*|[†‡↑↓^\u200b\ufeff]", "", text)
    return re.sub(r"(?<=\w)-|-(?![\d.])|\.(?!\d)|[_/():±]|(?<=mean)\+/?-", "", text)


def key_column(heading: str) -> str | None:
    """Return the kind of label under a heading such as "Problem", or "Problem \\ Algorithm" in a corner."""
    heading = heading.partition("\\")[0].strip()
    return {"N": "pop_size", "n": "n_var"}.get(heading) or _KEY_COLUMNS.get(folded(heading))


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

    def is_indicator(self, text: str) -> bool:
        """Return whether the text is the name of an indicator, even of one that moea lacks."""
        return folded(text) in self.indicators or folded(text) in AMBIGUOUS_WORDS

    def _tag(self, text: str) -> Tags:
        word = folded(text)
        if word in self.algorithms or word in self.problems:
            return {ALGORITHM if word in self.algorithms else PROBLEM: text.strip()}
        if word in _STATISTICS and word not in self.indicators:
            return {STATISTIC: _STATISTICS[word]}
        if self.is_indicator(text):
            return {INDICATOR: text.strip()}
        if word in _OTHER_STATISTICS:
            return {STATISTIC: text.strip()}
        found = _OBJECTIVES.fullmatch(word)
        return {N_OBJ: found[1] or found[2]} if found else {}
