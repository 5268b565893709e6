"""The tabulars of a LaTeX file, as the text that they would print."""

import contextlib
import re
import unicodedata
from collections.abc import Iterator

from moea.core import InputError
from moea.io._sheet import Cells, Sheet, check_printed_size

_GROUP = r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTION = r"(?:\s*\[[^\]]*\])"
_ENVIRONMENT = r"\{(?:tabular[*xy]?|longtable|supertabular|tabu|tblr|array)\}"
_BEGIN = rf"\\begin{_ENVIRONMENT}{_OPTION}?(?:\s*\{{[\d.]*\s*(?:\\\w+|cm|mm|in|pt)\}})?{_OPTION}?{_GROUP}"
_END = rf"\\end{_ENVIRONMENT}"
_TOKENS = re.compile(
    rf"(?P<begin>{_BEGIN})|(?P<end>{_END})|(?P<row>(?:\\\\\*?|\\tabularnewline|\\cr\b)(?:\[[\d.-]+\w+\])?)|\\.|[{{}}&]"
)
# Commands whose first arguments print nothing, by how many those are.
_SILENT = {
    0: "hline toprule midrule bottomrule addlinespace endhead endfirsthead endfoot endlastfoot makecell shortstack",
    1: "cline cmidrule hhline Xhline noalign cellcolor rowcolor color textcolor colorbox rotatebox parbox scalebox "
    "raisebox cite citep citet label ref footnote tnote hspace vspace phantom hphantom vphantom caption",
    2: "rule resizebox Xcline fontsize multirow",
    3: "specialrule",
}
_SILENT_PATTERN = "|".join(
    rf"\\(?:{'|'.join(names.split())})(?![a-zA-Z])\*?{_OPTION}?(?:\([lr]+\))?(?:(?:{_GROUP}|\*){_OPTION}*){{{count}}}"
    for count, names in _SILENT.items()
)
_STYLES = "bf it em rm sc tt sf bfseries itshape mdseries boldmath small footnotesize scriptsize tiny centering "
_STYLES += "selectfont left right quad qquad newline bigstrut strut xspace displaystyle"
_SYMBOLS = dict.fromkeys(_STYLES.split(), " ") | {
    "pm": "±",
    "textpm": "±",
    "times": "×",
    "cdot": "×",
    "approx": "≈",
    "thickapprox": "≈",
    "simeq": "≈",
    "sim": "≈",
    "dagger": "†",
    "dag": "†",
    "ddagger": "‡",
    "ddag": "‡",
    "ast": "*",
    "star": "*",
    "bullet": "•",
    "circ": "°",
    "uparrow": "↑",
    "downarrow": "↓",
    "textminus": "-",
    "textendash": "-",
    "textless": "<",
    "textgreater": ">",
}


def is_latex(text: str) -> bool:
    """Whether it has a tabular, or at least the rows of one."""
    return bool(re.search(rf"\\begin{_ENVIRONMENT}|^[^&\n]*&.*\\\\", text, re.MULTILINE))


def tabulars(text: str) -> list[Sheet]:
    text = re.sub(r"(?<!\\)((?:\\\\)*)%.*", r"\1", text)
    n_rows = len(re.findall(r"\\\\|\\tabularnewline|\\cr\b", text))
    spanned = sum(map(int, re.findall(r"\\multicolumn\s*\{(\d{1,3})\}", text)))
    check_printed_size(n_rows, n_rows + text.count("&") + spanned, len(re.findall(rf"\\begin{_ENVIRONMENT}", text)))
    if not re.search(_BEGIN, text):
        text = rf"\begin{{tabular}}{{l}}{text}\end{{tabular}}"
    sheets, place = [], 0
    while begin := re.compile(_BEGIN).search(text, place):
        rows, place = _rows_from(text, begin.end())
        sheets.append(Sheet(_with_spans_undone(rows), _caption(text, begin.start())))
    return sheets


def _rows_from(text: str, start: int) -> tuple[list[tuple[int, list[str]]], int]:
    """The source of each cell, and where the tabular ends. Within braces or an inner tabular, nothing divides."""
    rows: list[tuple[int, list[str]]] = []
    cells, depth, line = [], 0, None
    for token in _TOKENS.finditer(text, start):
        if depth == 0 and (token["row"] or token["end"] or token[0] == "&"):
            cells.append(text[start : token.start()])
            start = token.end()
            line = line or text.count("\n", 0, token.start()) + 1
            if token[0] != "&":
                rows.append((line, cells))
                cells, line = [], None
            if token["end"]:
                return rows, start
        else:
            depth += bool(token["begin"] or token[0] == "{") - bool(token["end"] or token[0] == "}")
    raise InputError(f"line {text.count(chr(10), 0, start) + 1}: a brace or the tabular is not closed")


def _with_spans_undone(rows: list[tuple[int, list[str]]]) -> list[tuple[int, Cells]]:
    """A cell that spans several stands in the first of them, as in a workbook."""
    printed: list[tuple[int, Cells]] = []
    for line, sources in rows:
        cells: Cells = []
        printed.append((line, cells))
        for column, source in enumerate(_one_for_each_column(sources)):
            cells.append(_as_printed(source))
            if upwards := re.search(r"\\multirow\*?(?:\[\w\])?\{-(\d+)", source):
                _, first = printed[max(len(printed) - int(upwards[1]), 0)]
                first += [""] * (column + 1 - len(first))
                cells[column], first[column] = "", cells[column]
    return printed


def _one_for_each_column(sources: list[str]) -> Iterator[str]:
    for source in sources:
        span = re.search(rf"\\multicolumn\s*\{{(\d{{1,3}})\}}{_GROUP}", source)
        yield source.replace(span[0], "") if span else source
        yield from [""] * (int(span[1]) - 1 if span else 0)


def _as_printed(source: str) -> str:
    text = re.sub(rf"{_SILENT_PATTERN}|{_BEGIN}|{_END}|\\\\(?:\[[\d.-]+\w+\])?", " ", source)
    text = re.sub(r"\\([a-zA-Z]+)(\s*(?=\{[^}]))?", _command, text)
    text = re.sub(r"\\[,;:! ]|~", " ", text).replace("---", "-").replace("--", "-")
    text = re.sub(r"\\([%&#_${}])|[${}]", lambda found: found[1] or "", text)
    return " ".join(text.split())


def _command(found: re.Match[str]) -> str:
    """One that has an argument prints just that. The author's own, such as \\ours, stands as its name."""
    name, has_argument = found[1], found[2] is not None
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    with contextlib.suppress(KeyError):
        size = "CAPITAL" if name[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {size} LETTER {name.removeprefix('var').replace('ambda', 'amda')}")
    return "" if has_argument else name


def _caption(text: str, place: int) -> str:
    """Of the float in which a `place` lies."""
    for table in re.finditer(r"\\begin\{((?:sideways|long)?table\*?)\}.*?\\end\{\1\}", text, re.DOTALL):
        if table.start() <= place < table.end() and (found := re.search(rf"\\caption{_OPTION}?({_GROUP})", table[0])):
            return _as_printed(found[1])
    return ""
