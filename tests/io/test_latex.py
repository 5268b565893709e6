"""A tabular is read as the text that it would print."""

import pytest

from moea.core import InputError
from moea.io import read_sheets


@pytest.fixture
def sheets(tmp_path):
    def sheets(source):
        (tmp_path / "table.tex").write_text(source, encoding="utf-8")
        return read_sheets(tmp_path / "table.tex", None, pytest.fail)

    return sheets


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        (r"\textcolor[rgb]{1,0,0}{\textbf{1.5}}\tnote{a}", "1.5"),
        (r"\(1\pm2\)", "1±2"),
        (r"$\epsilon$-MOEA~\cite[p. 2]{deb}", "ε-MOEA"),
        (r"$1.2\cdot10^{-3}\,\ddagger$", "1.2×10^-3 ‡"),
        (r"5\% a\_b \& c", "5% a_b & c"),
        (r"\ours{}", "ours"),
        (r"\shortstack{1\\[2pt](2)}", "1 (2)"),
        (r"\raggedright\leavevmode \vtop{\hbox{\strut 1}\hbox{\strut (2)}}", "1 (2)"),
        (r"1\footnote{a & b}", "1"),
    ],
)
def test_a_cell(source, printed, sheets):
    (sheet,) = sheets(r"\begin{tabular}{l>{$}c<{$}} ZDT1 & " + source + r"\end{tabular}")
    assert sheet.rows == [(1, ["ZDT1", printed])]


def test_the_rest_of_a_manuscript_is_not_parsed(sheets):
    (sheet,) = sheets(
        "\\verb|{| \\begin{document}\n"
        "\\begin{table*}\\caption[short]{HV\\label{hv}}\\resizebox{5cm}{!}{\\begin{tabular}[t]{lll}\n"
        "\\multicolumn{2}{c}{a} & 1 \\\\ [1ex] \\cmidrule[1pt](lr){1-2}\n"
        "b & c & 2 \\end{tabular}}\\end{table*}"
    )
    assert (sheet.title, sheet.rows) == ("HV", [(3, ["a", "", "1"]), (4, ["b", "c", "2"])])


@pytest.mark.parametrize(
    ("body", "message"),
    [("a & {1", "not closed"), ("{" * 5000, "nested too deeply"), (r"a & 1 \\" * 60_000, "over the limit of 10,000")],
    ids=["unclosed", "deep", "long"],
)
def test_a_tabular_that_cannot_be_read_is_refused(body, message, sheets):
    with pytest.raises(InputError, match=message):
        sheets(r"\begin{tabular}{ll}" + body + r"\end{tabular}")
