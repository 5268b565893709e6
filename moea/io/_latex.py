"""Read the tabulars of a LaTeX file as the text that they would print."""

import re
from collections.abc import Iterator
from typing import Any

from pylatexenc import latex2text, latexwalker, macrospec

from moea.core import InputError
from moea.io._sheet import Sheet, SheetRow, check_printed_size

Node = Any  # of pylatexenc, which has no type annotations

# Arguments are given in pylatexenc's notation: * is an optional star, [ an optional argument, and { a required one.
_TABULARS = dict.fromkeys(["tabular", "longtable", "supertabular", "tabu", "tblr", "array"], "[{")
_TABULARS |= dict.fromkeys(["tabular*", "tabularx", "tabulary"], "{[{")
# These commands print nothing of these arguments. A further argument, such as the text of \textcolor, is printed.
_SILENT_BY_ARGUMENTS = {
    "": "bf it em rm sc tt sf bfseries itshape mdseries boldmath small footnotesize scriptsize tiny centering cr "
    "selectfont left right quad qquad newline strut xspace displaystyle endhead endfirsthead endfoot endlastfoot "
    "raggedright raggedleft arraybackslash leavevmode",
    "[": "hline toprule midrule bottomrule addlinespace shortstack bigstrut tabularnewline",
    "*[": "\\ makecell",
    "*[{": "cline cmidrule hhline Xhline noalign cellcolor color textcolor colorbox rotatebox cite citep citet label "
    "ref footnote tnote hspace vspace phantom hphantom vphantom caption",
    "[{[[": "rowcolor raisebox scalebox",
    "[[": "makebox",
    "[[[{": "parbox",
    "*[{{": "rule resizebox Xcline fontsize",
    "{{": "multicolumn",
    "*[{[{[": "multirow",
    "{{{": "specialrule",
}
_SILENT = {name: arguments for arguments, names in _SILENT_BY_ARGUMENTS.items() for name in names.split()}
_RULES = ("hline", "midrule", "addlinespace", "Xhline", "specialrule")
_ROW_ENDS = ("\\", "tabularnewline", "cr")
_SYNTAX = macrospec.LatexContextDb()
_SYNTAX.add_context_category(
    "tables",
    macros=[macrospec.MacroSpec(*each) for each in _SILENT.items()],
    environments=[macrospec.EnvironmentSpec(*each) for each in _TABULARS.items()],
    specials=[macrospec.SpecialsSpec("&")],
)
_SYMBOLS = latex2text.get_default_latex_context_db()
_OTHER_SYMBOLS = {"%": "%", "thickapprox": "≈", "ddagger": "‡", "ddag": "‡", "textminus": "-"}
_OTHER_SYMBOLS |= {"textless": "<", "textgreater": ">"}
_AS_TYPED = str.maketrans("·≃\u223c\u2217⋆∙∘ϵϑϕ−–~", "×≈≈**•°εθφ-- ")  # the forms that people type in labels and scores
_BEGIN = re.compile(rf"\\begin\{{({'|'.join(map(re.escape, _TABULARS))})\}}")
_FLOAT = re.compile(r"\\begin\{((?:sideways|long)?table\*?)\}.*?\\end\{\1\}", re.DOTALL)


def is_latex(text: str) -> bool:
    """Return whether the text has a tabular, or at least the rows of one."""
    return bool(_BEGIN.search(text) or re.search(r"^[^&\n]*&.*\\\\", text, re.MULTILINE))


def read_tabulars(text: str) -> list[Sheet]:
    """Return each tabular with its caption. Only those are parsed, so the rest of a manuscript may hold anything."""
    # Comments go, and so does what the parser would stumble over: the unpaired $ of a column type such as >{$}c<{$},
    # and the round brackets of \cmidrule(lr).
    text = re.sub(r"(\\.)|%.*|(\$)", lambda found: "{}" if found[2] else found[1] or "", text)
    text = re.sub(r"(\\cmidrule)(\[[^\]\n]*\])?\([^)\n]*\)", r"\1", text)
    n_rows = sum(text.count("\\" + name) for name in _ROW_ENDS)
    n_spanned = sum(map(int, re.findall(r"\\multicolumn[\s{]*(\d{1,3})", text)))
    check_printed_size(n_rows, n_rows + text.count("&") + n_spanned, len(_BEGIN.findall(text)))
    if not _BEGIN.search(text):
        text = rf"\begin{{tabular}}{{l}}{text}\end{{tabular}}"
    parser = latexwalker.LatexWalker(text, latex_context=_SYNTAX, tolerant_parsing=False)
    sheets, position = [], 0
    while begin := _BEGIN.search(text, position):
        try:
            tabular, start, length = parser.get_latex_environment(begin.start())
            ruled = frozenset(k for k, (_, row) in enumerate(_rows(tabular)) if {*map(_name, row[0])} & {*_RULES})
            sheets.append(Sheet(_printed_rows(tabular, parser), _caption(parser, start), ruled=ruled))
        except (latexwalker.LatexWalkerError, RecursionError) as error:
            line, _ = parser.pos_to_lineno_colno(begin.start())
            cause = getattr(error, "msg", "it is nested too deeply")
            raise InputError(f"from line {line} on, a brace or the tabular is not closed: {cause}") from None
        position = start + length
    return sheets


def without_mathematics(text: str) -> str:
    """Return a cell or a heading of Markdown with whatever stands between dollar signs as it would be printed."""

    def printed(found: re.Match[str]) -> str:
        try:
            return _printed(latexwalker.LatexWalker(found[1], latex_context=_SYNTAX).get_latex_nodes()[0])
        except (latexwalker.LatexWalkerError, RecursionError):
            return found[0]

    return re.sub(r"\$+([^$]+)\$+", printed, text)


def _rows(tabular: Node) -> Iterator[tuple[int, list[list[Node]]]]:
    """Yield for each row the position at which its first cell ends, and the nodes of each cell."""
    cells: list[list[Node]] = [[]]
    position = None
    for node in tabular.nodelist:
        if isinstance(node, latexwalker.LatexSpecialsNode):
            position = position or node.pos
            cells.append([])
        elif _name(node) in _ROW_ENDS:
            yield position or node.pos, cells
            position, cells = None, [[]]
        else:
            cells[-1].append(node)
    yield position or tabular.pos + tabular.len - 1, cells


def _printed_rows(tabular: Node, parser: Any) -> list[tuple[int, SheetRow]]:
    """Return the rows with their lines. A cell that spans several is put in the first of them, as in a workbook."""
    rows: list[tuple[int, SheetRow]] = []
    for position, sources in _rows(tabular):
        cells: SheetRow = []
        rows.append((parser.pos_to_lineno_colno(position)[0], cells))
        for nodes in sources:
            column = len(cells)
            cells += [_printed(nodes)] + [""] * (_span(nodes, "multicolumn") - 1)
            if (n_rows := _span(nodes, "multirow")) < 0:  # which counts upwards
                _, top = rows[max(len(rows) + n_rows, 0)]
                top += [""] * (column + 1 - len(top))
                cells[column], top[column] = "", cells[column]
    return rows


def _span(nodes: list[Node], command: str) -> int:
    """Return the count that a \\multicolumn or \\multirow among the nodes has, or 0 if there is none."""
    for node in nodes:
        if _name(node) == command:
            count = re.match(r"-?\d{1,3}", _printed([node.nodeargd.argnlist[_SILENT[command].index("{")]]))
            return int(count[0]) if count else 0
        if isinstance(node, latexwalker.LatexGroupNode) and (inner := _span(node.nodelist, command)):
            return inner
    return 0


def _printed(nodes: list[Node]) -> str:
    return " ".join(re.sub("-{2,3}", "-", "".join(_pieces(nodes))).translate(_AS_TYPED).split())


def _pieces(nodes: list[Node]) -> Iterator[str]:
    for node, following in zip(nodes, [*nodes[1:], None], strict=False):
        if not (name := _name(node)):
            yield from _pieces(node.nodelist) if hasattr(node, "nodelist") else [node.latex_verbatim()]
        elif name in _SILENT or name.isspace() or name in ",;:!":
            yield " "
        elif symbol := _symbol(name):
            yield symbol + node.macro_post_space
        elif not (name.isalpha() and isinstance(following, latexwalker.LatexGroupNode) and following.nodelist):
            # The author's own command stands as its name. One with an argument, such as \textbf, prints just that.
            yield node.latex_verbatim().removeprefix("\\") if name.isalpha() else node.latex_verbatim()


def _symbol(name: str) -> str:
    printed = _OTHER_SYMBOLS.get(name) or getattr(_SYMBOLS.get_macro_spec(name), "simplify_repl", "")
    return printed if isinstance(printed, str) and len(printed) == 1 else ""


def _name(node: Node) -> str:
    """Return the name of a command, or an empty string for any other node."""
    return getattr(node, "macroname", "")


def _caption(parser: Any, position: int) -> str:
    """Return the caption of the float in which a position lies."""
    for table in _FLOAT.finditer(parser.s):
        if table.start() <= position < table.end() and (caption := re.search(r"\\caption(?![a-zA-Z])", table[0])):
            (node,), _, _ = parser.get_latex_nodes(table.start() + caption.start(), read_max_nodes=1)
            return _printed(node.nodeargd.argnlist[-1:])
    return ""
