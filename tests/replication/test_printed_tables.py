"""One table, as people have it."""

import io
import math

import openpyxl
import pytest

from moea.core import InputError
from moea.replication import CellKey

NUMBERS = {
    ("ZDT1", "NSGA-II", "igd"): (1.23e-3, 4.5e-4),
    ("ZDT1", "SPEA2", "igd"): (0.12, 0.01),
    ("DTLZ2", "NSGA-II", "igd"): (0.065, 0.002),
    ("DTLZ2", "SPEA2", "igd"): (1.5, 0.25),
}
LONG = """problem,algorithm,indicator,mean,std
ZDT1,NSGA-II,igd,1.23e-3,4.5e-4
ZDT1,SPEA2,igd,0.12,0.01
DTLZ2,NSGA-II,igd,0.065,0.002
DTLZ2,SPEA2,igd,1.5,0.25
"""
WIDE = "Problem,NSGA-II,SPEA2\nZDT1,1.23e-3 (4.5e-4) +,0.12 ± 0.01\nDTLZ2,0.065 (0.002) -,1.5 (0.25)\n"
LATEX = r"""
\begin{table}[t]\caption{Mean IGD (50\% of it) % and HV
}\begin{tabular*}{\textwidth}{@{}lcc|c@{}c@{}}\toprule
Problem & $M$ & $D$ & NSGA-II~\cite{deb} & \textbf{SPEA2} \\ \midrule
\multirow{1}{*}{ZDT1} & 2 & 30 & \cellcolor[gray]{.8}\hl{1.2300e-3 (4.50e-4) $+$} & $0.12 \pm 0.01^{\dagger}$ \\[2pt]
% ZDT1 & 2 & 30 & 9 & 9 \\
\hline DTLZ2 & 3 & 12 & $6.5\times10^{-2}_{2.0\times 10^{-3}}$ &
\begin{tabular}[c]{@{}c@{}}1.5\\ (0.25)$\approx$\end{tabular} \\
\cmidrule(lr){1-3} \multicolumn{3}{c}{$+/-/\approx$} & 1/0/1 & \\ \bottomrule
\end{tabular*}\end{table}
"""


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def numbers_of(paper):
    return {tuple(entry): (number.value, number.deviation) for entry, number in paper.published.numbers.items()}


FORMS = {
    "long": LONG,
    "long, in another order and spelling": "\n".join(
        ",".join(line.split(",")[::-1]) for line in LONG.replace("std", "Std. Dev.").replace("igd", "IGD").split("\n")
    ),
    "long, with one cell for both": "Instance,Method,IGD\nZDT1,NSGA-II,1.23e-3±4.5e-4\n,SPEA2,.12(.01)\n"
    "DTLZ2,NSGA-II,(6.5 ± 0.2)e-2\n,SPEA2,1.5 +/- 0.25\n",
    "long, with variances": "problem,algorithm,mean,variance\nZDT1,NSGA-II,1.23e-3,2.025e-7\nZDT1,SPEA2,.12,1e-4\n"
    "DTLZ2,NSGA-II,.065,4e-6\nDTLZ2,SPEA2,1.5,.0625\n",
    "wide": WIDE,
    "semicolons and decimal commas": WIDE.replace(",", ";").replace(".", ","),
    "tabs, a title, blank lines and a note": "Table 3: IGD, 30 runs\n\n" + WIDE.replace(",", "\t") + "\n+ is better\n",
    "UTF-16": WIDE.replace("\n", "\r\n").encode("utf-16"),
    "Windows' own encoding": WIDE.encode("cp1252"),
    "Markdown": "| | NSGA-II | SPEA2 |\n|:--|---|---|\n| ZDT1 | **1.23e-3 (4.5e-4)** | 0.12 ± 0.01 |\n"
    "| DTLZ2 | 0.065 (0.002) | 1.5 (0.25) [2] |\n",
    "copied from a PDF": "Problem  NSGA–II [12]  SPEA2\nZDT1  1.23E–3 (4.5E−4)†  0.12\u00a0±\u00a00.01\n"
    "DTLZ 2  6.5 × 10⁻² (2 × 10⁻³) ≈  1.5+ (0.25)\n",
    "turned round": ",ZDT1,DTLZ2\nnsgaii,1.23e-3 (4.5e-4),0.065 (0.002)\nspea2,0.12 (0.01),1.5 (0.25)\n",
    "two levels": "Problem,NSGA-II,,SPEA2,,\n,Mean,Std,Mean,Std,Rank\nZDT1,1.23e-3,4.5e-4,0.12,0.01,2\n"
    "DTLZ2,0.065,0.002,1.5,0.25,1\n",
    "two levels in one": "problem,NSGA-II mean,NSGA-II (SD),SPEA2_mean,SPEA2_std\nZDT1,1.23e-3,4.5e-4,0.12,0.01\n"
    "DTLZ2,0.065,0.002,1.5,0.25\n",
    "a row for each statistic": "Problem,,NSGA-II,SPEA2\nZDT1,mean,1.23e-3,0.12\n,std,4.5e-4,0.01\n,min,1e-4,0.1\n"
    "DTLZ2,mean,0.065,1.5\n,std,0.002,0.25\n",
    "deviations on the next line": "Problem,NSGA-II,SPEA2\nZDT1,1.23e-3,0.12\n,(4.5e-4),(0.01)\nDTLZ2,0.065,1.5\n"
    ",(0.002),(0.25)\n,1/0/1,\n",
    "signs in their own column": "Problem,NSGA-II,,SPEA2\nZDT1,1.23e-3 (4.5e-4),+,0.12 (0.01)\n"
    "DTLZ2,0.065 (0.002),=,1.5 (0.25)\n",
    "a heading that is repeated": WIDE.replace("\nDTLZ2", "\nProblem,NSGA-II,SPEA2\nDTLZ2"),
    "in two halves, side by side": "Problem,NSGA-II,SPEA2,Problem,NSGA-II,SPEA2\n"
    "ZDT1,1.23e-3 (4.5e-4),0.12 (0.01),DTLZ2,0.065 (0.002),1.5 (0.25)\n",
    "LaTeX": LATEX,
    "LaTeX's rows alone": r"& NSGA-II & SPEA2 \\ ZDT1 & 1.23E--3 (4.5E--4) & {\bf 0.12}$\,\pm\,$0.01 \\"
    r" DTLZ2 & \num{0.065} (0.002) & \makecell{1.5 \\ (0.25)} \\",
    "a label at the foot of its rows": r"\begin{tabular}{llcc} & & NSGA-II & SPEA2 \\ & Mean & 1.23e-3 & 0.12 \\"
    r"\multirow{-2}{*}{ZDT1} & SD & 4.5e-4 & 0.01 \\ & Mean & 0.065 & 1.5 \\"
    r"\multirow{-2}{*}{DTLZ2} & SD & 0.002 & 0.25"
    r"\end{tabular}",
    "a workbook": workbook(
        notes=[["runs", 30]], results=[[], [None, "Table 2"], *([None, *line.split(",")] for line in WIDE.split("\n"))]
    ),
    "a workbook of numbers": workbook(long=[LONG.split("\n")[0].split(","), *([*k, *v] for k, v in NUMBERS.items())]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_the_same(read, remarks, form):
    paper = read(FORMS[form])
    assert numbers_of(paper) == {entry: pytest.approx(pair) for entry, pair in NUMBERS.items()}
    assert [number.rounding for number in paper.published.numbers.values()].count(pytest.approx(5e-6)) == 1
    assert not [remark for remark in remarks if not remark.endswith((": Rank.", ": min.")) and "UTF-8" not in remark]


def test_what_has_no_entry_is_named_and_left_out_even_if_it_cannot_be_read(read, remarks):
    table = "Problem,Ours,NSGA-II,Theirs,SPEA2\nZDT9,1,2,3,4\nZDT1,1e-9,0.5,?!,n/a\n,,,,\nAverage rank,1,2,3,4\n"
    assert list(read(table).published.numbers) == [CellKey("ZDT1", "NSGA-II", "igd")]
    assert [remark.rpartition(": ")[2] for remark in remarks] == [
        "Ours, Theirs.",
        "ZDT9, Average rank.",
        "DTLZ2; SPEA2.",
    ]


def test_a_cell_without_a_number_is_named(read, remarks):
    assert len(read(LONG.replace("0.12", "#DIV/0!")).published.numbers) == 3
    assert remarks[0].endswith("no number for: SPEA2 on ZDT1.")


def test_a_new_algorithms_mean_and_deviation_do_not_fall_to_its_neighbour(read):
    paper = read("Problem,NSGA-II,,Ours,\n,mean,std,mean,std\nZDT1,0.5,0.1,0.2,0.3\n")
    assert numbers_of(paper) == {("ZDT1", "NSGA-II", "igd"): (0.5, 0.1)}


@pytest.mark.parametrize(
    "table",
    [
        "Problem,M,NSGA-II\nDTLZ2,3,0.3\n,5,0.5\n,8,0.8\n",
        "Problem,3 objectives,,5-objective,\n,NSGA-II,Ours,NSGA-II,Ours\nDTLZ2,0.3,1,0.5,1\n",
        "Problem,NSGA-II\nM = 3,\nDTLZ2,0.3\nM = 5,\nDTLZ2,0.5\n",
    ],
)
def test_the_number_of_objectives_tells_rows_apart(read, table):
    paper = read(
        table, 'problems = [{ name = "dtlz2", n_obj = 5 }, { name = "dtlz2", n_obj = 3 }]\nalgorithms = ["nsga2"]'
    )
    assert {number.n_obj: number.value for number in paper.published.numbers.values()} == {3: 0.3, 5: 0.5}


def test_a_sign_within_a_label_counts_and_a_variant_does_not_take_the_plain_row(read):
    tsps = ", ".join(f'{{ name = "tsp", correlation = {c}, label = "TSP({c})" }}' for c in (-0.2, 0.2))
    keys = f'problems = [{tsps}, {{ name = "dtlz1", scale = 10, label = "SDTLZ1" }}]\nindicators = ["spacing"]'
    paper = read("Problem,SPEA2\nTSP(–0.2),1.5\nTSP (0.2),2.5\nDTLZ1,3.5\n", keys)
    assert {entry.case: number.value for entry, number in paper.published.numbers.items()} == {
        "TSP(-0.2)": 1.5,
        "TSP(0.2)": 2.5,
    }


TWO = 'indicators = ["igd", "hypervolume"]\n'


@pytest.mark.parametrize(
    "table",
    [
        "Problem,IGD,HV\n,SPEA2,SPEA2\nZDT1,0.1,0.9\n",
        "Problem,SPEA2,\n,IGD,HV\nZDT1,0.1,0.9\n",
        "Problem,Metric,SPEA2\nZDT1,IGD,0.1\n,HV,0.9\n,Time,7\n",
        "Table 1: IGD\nProblem,SPEA2\nZDT1,0.1\n\nTable 2: HV\nProblem,SPEA2\nZDT1,0.9\n",
        "Problem,SPEA2\nIGD\nZDT1,0.1\nHV\nZDT1,0.9\n",
        workbook(IGD=[["", "SPEA2"], ["ZDT1", 0.1]], HV=[["", "SPEA2"], ["ZDT1", 0.9]]),
        "".join(
            rf"\begin{{table}}\begin{{tabular}}{{ll}} & SPEA2 \\ ZDT1 & {value} \end{{tabular}}"
            rf"\caption{{{name}}}\end{{table}}"
            for name, value in (("IGD values", 0.1), ("The hypervolume", 0.9))
        ),
    ],
)
def test_the_table_may_say_its_indicators(read, table):
    found = read(table, TWO).published.numbers
    assert {entry.metric: number.value for entry, number in found.items()} == {"igd": 0.1, "hypervolume": 0.9}


def test_the_file_may_say_what_the_table_does_not(read):
    keys = 'published = { file = "table", indicator = "hv" }\nstatistic = "median"\nspread = "none"\ndecimal = "."'
    published = read('Problem,SPEA2\nZDT1,"54,880 (2)"\n', TWO + keys).published
    (number,) = published.numbers.values()
    assert (published.statistic, published.value("ZDT1", "SPEA2", "hypervolume")) == ("median", 54880)
    assert math.isnan(number.deviation)
    assert numbers_of(read("Problem,SPEA2\nZDT1,3 (0.25)\n", 'spread = "variance"')) == {
        ("ZDT1", "SPEA2", "igd"): (3, 0.5)
    }
    assert read("problem,algorithm,median,table\nZDT1,SPEA2,3,Table IV\n").published.numbers.popitem()[1].table == 4


def test_a_title_says_the_indicator_and_the_file_may_override_its_statistic(read):
    table = "Median HV and its interquartile range\nProblem,SPEA2\nZDT1,0.8 (0.1)\n"
    titled = read(table, TWO).published
    assert (titled.statistic, titled.value("ZDT1", "SPEA2", "hypervolume")) == ("median", 0.8)
    told = read(table, TWO + 'statistic = "mean"\npublished = { file = "table", indicator = "igd" }').published
    assert (told.statistic, told.value("ZDT1", "SPEA2", "hypervolume")) == ("mean", 0.8)


def test_rounding_does_not_depend_on_zeros_that_a_spreadsheet_drops(read):
    for table, expected in (
        ("0.005,0.1015", [5e-5, 5e-5]),
        ("1e-3,4.56e+1", [5e-4, 5e-2]),
        ("1.2e-3,4.56e+1", [5e-5, 5e-2]),
    ):
        numbers = read(f"Problem,NSGA-II,SPEA2\nZDT1,{table}\n").published.numbers.values()
        assert [number.rounding for number in numbers] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        (WIDE.replace("0.12", "0.l2"), "", r"line 2, column 3 \(ZDT1, SPEA2\): '0.l2 ± 0.01' is no score"),
        ("Problem,SPEA2\nZDT1,O.12\n", "", r"line 2, column 2 \(ZDT1, SPEA2\)"),
        ("Problem,SPEA2\nZDT1,85%\n", "", "line 2, column 2 .* is no score"),
        ("Problem,SPEA2\nZDT1,1e999\n", "", "line 2, column 2 .* too large"),
        ("Problem,SPEA2\nZDT1,0.123 (2)\n", "", "line 2, column 2 .* may be a deviation, a rank"),
        ('Problem,SPEA2\nZDT1,"54,880"\n', "", "line 2, column 2: '54,880' may have a decimal mark"),
        ("Problem;SPEA2\nZDT1;0,12\nDTLZ2;0.5\n", "", "line 3, column 2 .* decimal mark"),
        (WIDE + "ZDT1,1,2\n", "", "line 4, column 2 .*: line 2, column 2 has its igd already"),
        ("Problem,SPEA2,\nZDT1,0.12,0.01\n", "", "line 2, column 3 .* must tell the two apart"),
        ("Problem,M,SPEA2\n,2,0.1\nZDT1,3,0.2\n", "", "line 2, column 1: it is not clear which problem"),
        ("Problem,SPEA2\n,0.1\nZDT1,0.2\n", "", "line 2, column 2: no problem is named"),
        (WIDE, TWO, "line 2, column 2: it may be any of igd, hypervolume"),
        (workbook(S=[[], ["", "", "SPEA2"], ["", "ZDT1", "#REF"]]), "", r"sheet 'S', cell C3 \(ZDT1, SPEA2\)"),
        (workbook(S=[["", "SPEA2"], ["ZDT1", 0.1], ["", -0.01]]), "", "cell B3 .* must tell the two apart"),
        (LONG.replace("0.25", "-0.25"), "", "line 5, column 5 .* cannot be negative"),
        (LATEX.replace("1.5", r"\best 1.5"), "", r"line 7, column 5 \(DTLZ2, SPEA2\)"),
        (LATEX.replace(r"\textbf{SPEA2}", r"\textbf{SPEA2"), "", "a brace or the tabular is not closed"),
        ("Problem,A,B\nP,1,2\n", "", "no numbers under a heading that names an algorithm"),
        ("Problem,SPEA2\nP,1\n", "", "no number in the table is under the labels of this file.*problems: P"),
        ("", "", "no numbers"),
        (b"%PDF-1.4", "", "it is a PDF"),
        (None, "", "table: No such file"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused_by_its_place(read, table, keys, message):
    with pytest.raises(InputError, match=message):
        read(table, keys)
