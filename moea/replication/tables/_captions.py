"""Finds what a caption, a heading above a table, or a sheet's name says about the table's numbers."""

import re
import unicodedata
from collections.abc import Iterable

from moea.replication.tables._headings import INDICATOR, N_OBJ, Tags, Vocabulary, folded

KIND = "kind of table"  # "mean", "median", or the opening words of a caption that announces neither
SCALED = "scaled"  # the power of ten, if a caption says that the numbers are in units of one
SEVERAL = " or "  # between the indicators of a caption that names more than one
# Names that are spelled out. The first that fits is taken.
_PHRASES = {
    r"(?:normali[sz]ed|relative) (?:hypervolume|hv)|(?:hypervolume|hv) (?:ratio|difference)": "NHV",
    r"(?:modified|plus) inverted generational distance|inverted generational distance(?: plus|\+)": "IGD+",
    r"invert(?:ed)? generational distance|inverse generational distance": "IGD",
    r"generational distance": "GD",
    r"generali[sz]ed spread": "GSpread",
    r"(?:run|running|cpu|execution|computation(?:al)?) ?times?": "runtime",
    r"feasib\w+ (?:rate|ratio)": "feasibility",
    r"\bigd ?[\^_]? ?(?:\+(?![/,])|p\b)": "IGD+",
    r"δ ?_? ?p\b": "DeltaP",
    r"\band spread\b(?= of|$)|\w+ ?=|(?:each|every|one|same) time|-(?:metric|values?|indicator)\b": " ",
}
_NUMBERING = r"^[\W_]*(?:(?i:table|tab\.?) ?(?:[A-Z]?[\d.]+|[IVXL]+)\b[\W_]*)?"
_ACRONYM = r"(?!(?:ZDT|DTLZ|WFG|UF|LZ|MAF|MOPS?|CEC|ALL|DATA|THE|TABLE|MEAN|BEST|MAIN|TEST)\b)([A-Z]{2,5}\+?)"
_NEITHER = r"(?:the )?(?:(?:average|mean|friedman) )?(?:rank(?:ing)?s?|p[- ]?values?)\b"
_ONE_STATISTIC = r"(?:the )?(?:standard deviations?|variances?|best|worst|minimum|maximum)\b"
_COUNTS = {"two": 2, "bi": 2, "three": 3, "tri": 3, "four": 4, "five": 5, "six": 6, "eight": 8, "ten": 10}
_POWER_OF_TEN = r"(?:\(|in units of |multiplied by )(?:[×x*] ?)?(10 ?\^? ?\{?[-−]\d|10 ?\^ ?\{?\d|1[eE][-+−]?\d)"
_JMETAL_CAPTION = r"[\w+]+\. Me(?:di)?an and |.* of the [\w+]+ quality indicator"


def caption_tags(titles: Iterable[str], words: Vocabulary) -> Tags:
    """Return the indicator, the kind of table, the objectives and any scale. A later title overrides an earlier."""
    tags: Tags = {}
    for title in titles:
        text = re.sub(_NUMBERING, "", unicodedata.normalize("NFKC", title)).strip(" *")
        found = {INDICATOR: _indicator(text, words), KIND: _kind(text.lower()), N_OBJ: _objectives(text.lower())}
        found[SCALED] = "".join(re.findall(_POWER_OF_TEN, text)[:1])
        tags |= {key: value for key, value in found.items() if value}
    return tags


def is_written_by_jmetal(title: str) -> bool:
    """Return whether a caption has the wording of the tables that jMetal or jMetalPy writes."""
    return bool(re.match(_JMETAL_CAPTION, title))


def _indicator(text: str, words: Vocabulary) -> str:
    """An abbreviation that stands where an indicator's name would is taken for one, even if it is not known."""
    if words.is_indicator(text):
        return text
    plain = text
    for phrase, name in _PHRASES.items():
        plain = re.sub(phrase, f" {name} ", plain, flags=re.IGNORECASE)
    parts = [word.split("/") for word in re.findall(r"[^\W_]+(?:[-/][^\W_]+)*\+?", plain)]
    named = [part for word in parts if all(map(words.is_indicator, word)) for part in word]
    distinct = {words.indicators.get(folded(name)) or folded(name): name for name in named}
    if distinct:
        return SEVERAL.join(distinct.values())
    unknown = re.fullmatch(_ACRONYM, text) or re.match(r"([\w+]+)\. Me(?:di)?an and ", text)
    unknown = unknown or re.search(rf"(?<![\w/-]){_ACRONYM}[- ](?i:values?|metrics?|indicators?|scores?)\b", text)
    return unknown[1] if unknown and not words.tags(unknown[1]) else ""


def _kind(text: str) -> str:
    has_mean, has_median = (bool(re.search(word, text)) for word in (r"\b(?:means?|average)\b", r"\bmedians?\b"))
    other = re.match(_NEITHER, text) or (None if has_mean or has_median else re.match(_ONE_STATISTIC, text))
    if other and not text.startswith(("best result", "the best result", "best value", "the best value")):
        return other[0]
    return "mean" if has_mean else "median" if has_median else ""


def _objectives(text: str) -> str:
    """A caption such as "with 3 and 5 objectives" gives no number."""
    count = rf"\d+|{'|'.join(_COUNTS)}"
    listed = rf"(?:{count})(?:-?,? ?(?:and |to |or )?(?:{count}))*"
    found = re.findall(rf"\b({listed})[- ]?objectives?\b|\bm ?= ?({listed})\b", text)
    counts = {str(_COUNTS.get(each, each)) for pair in found for each in re.findall(count, " ".join(pair))}
    return counts.pop() if len(counts) == 1 else ""
