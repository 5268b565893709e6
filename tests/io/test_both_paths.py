"""The quick path gives what the careful one does: the same bits, cells, lines, warnings and errors."""

import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import moea
from moea.io import _body, _layout, _lines, read

ODD_NUMBERS = [
    *("-0", "+1", ".5", "5.", "1E5", "1e400", "1e-400", "4.9e-324", "9007199254740993", "007", "inf", "-Infinity"),
    *("nan", "", " 1", "1 ", "\t1", "1\f", "1e", "1e+", "1d+5", "1_0", "0x10", "1,5", "1.234", "--1", "1.2.3", "True"),
    *("−1", "\uff11", "\ufeff1", "1\xa0", "#N/A", "#", '"1"', '"1', "5%", "'1", "NA", "1 000"),
]
ODD_LABELS = ["", " a", "a ", "a b", "a\xa0b", "a\fb", "#", " #", "#1", '"a"', 'a"', "Total", "方案", "3", "nan"]
ODD_LINES = ["", " ", "#", "# a note", " # 1 2", '# 3"', ",,", "1", "1 2 3 4 5", "1,2,3,4,5", "0,1", "f1,f2", "\x1c"]
OPTIONS = [{}, {}, {"skip_failed": True}, {"header": True}, {"decimal": ","}, {"columns": "1,2"}, {"runs": "none"}]


@st.composite
def texts(draw):
    """A regular table, and then a few things that may be wrong with it."""
    labels = draw(st.sampled_from([[], [], ["name"], ["run"], ["algorithm", "run"]]))
    names = draw(st.permutations(labels + draw(st.sampled_from([["f1", "f2"], ["a", "b", "c"], ["f1", "f2", "g1"]]))))
    number = st.floats(allow_nan=False).map(repr) | st.integers(-2, 3).map(str)
    cell = {name: st.sampled_from("AB" if name != "run" else "12") if name in labels else number for name in names}
    rows = [[draw(cell[name]) for name in names] for _ in range(draw(st.integers(1, 6)))]
    for _ in range(draw(st.integers(0, 2))):
        row, k = draw(st.sampled_from(rows)), draw(st.integers(0, len(names) - 1))
        row[k] = draw(st.sampled_from(ODD_LABELS if names[k] in labels else ODD_NUMBERS))
    delimiter, end = draw(st.sampled_from([",", ", ", " ", "  ", "\t", ";", "|"])), draw(st.sampled_from([0, 0, 1]))
    lines = [delimiter.join(row) + delimiter * end for row in rows]
    lines *= draw(st.sampled_from([1, 1, 1, 120]))  # beyond what the layout is judged from
    for _ in range(draw(st.integers(0, 2))):
        short = delimiter.join(rows[0][:-1])
        lines.insert(draw(st.integers(0, len(lines))), draw(st.sampled_from([*ODD_LINES, "", "#", short])))
    header = delimiter.join(names)
    heads = [[], [header], [header], ["A title", header], [f"# {header}"], [delimiter.join(f'"{n}"' for n in names)]]
    return "\n".join(draw(st.sampled_from(heads)) + lines) + draw(st.sampled_from(["\n", "", "\n\n"]))


def outcome(path, threshold, **options):
    said = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_lines, "WORTH_A_LIBRARY", threshold)
        try:
            file = read(path, warn=said.append, **options)
        except moea.InputError as error:
            return said, str(error)
    runs = [{label: rows.tolist() for label, rows in each.items()} for each in (file.runs, file.all_rows)]
    numbers = file.F.shape, file.F.tobytes(), file.violation.tobytes()
    places = [file.where(row) for row in range(len(file.F))]
    return said, file.summary, file.names, numbers, runs, places, list(map(list, file.columns))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("both") / "front"


@settings(max_examples=100)
@given(texts(), st.sampled_from(OPTIONS))
def test_any_text_reads_the_same(path, text, options):
    path.write_bytes(text.encode())
    assert outcome(path, 0, **options) == outcome(path, 2**62, **options)


@pytest.mark.parametrize("delimiter", [",", " "])
def test_each_odd_cell_and_line_reads_the_same(path, delimiter):
    rows = [["1", "2", cell, "z"] for cell in ODD_NUMBERS] + [["1", "2", "3", cell] for cell in ODD_LABELS]
    rows += [["1", "2", "3"], ["1", "2", "3", "a", "b"], *([line] for line in ODD_LINES)]
    for row, turned in itertools.product(rows, (1, -1)):
        table = [["f1", "f2", "f3", "name"], ["0.5", "1", "2", "x"], row, ["3", "0.25", "1", "y"]]
        path.write_bytes("\n".join(delimiter.join(cells[::turned]) for cells in table).encode())
        assert outcome(path, 0) == outcome(path, 2**62), row


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("f1 f2 name\n5 6 c\n1 2 a\xa0b\n3 4\n7 8 d\n", {}),  # a cell too many for Python, and one too few
        ("0,1\n2.5,3\n0,1\n", {"header": True}),
        ("f1,f2\n\ufeff1,2\n3,4\n5,6\n", {}),
    ],
)
def test_what_pandas_would_pass_over_is_still_said(path, text, options):
    path.write_bytes(text.encode())
    said, *rest = outcome(path, 2**62, **options)
    assert said or len(rest) == 1
    assert outcome(path, 0, **options) == (said, *rest)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 1\n\n# second\n3 4\n  4\t3  \n\n5 6\n6 5\n7 4\n",
        '"cost","mass"\r\n1,2\r\n2,1',
        "A title\nalgorithm;run;f1;f2\nnsga2;1;0.5;inf\n方案 2;1;1.5;1\n",
        "x1, f1, f2,\n0, 1, 2,\n1, 2, 1,\n",
    ],
)
def test_ordinary_bodies_are_not_read_row_by_row(path, text, monkeypatch):
    path.write_bytes(text.encode())
    expected = outcome(path, 2**62)
    monkeypatch.setattr(_layout, "careful_body", None)
    assert outcome(path, 0) == expected
    assert len(expected) > 2


def test_decimal_commas_do_not_wait_for_pandas(path, monkeypatch):
    path.write_text("f1;f2\n" + "1,5;2\n0,5;3,25\n" * 200)
    monkeypatch.setattr(_body, "_frame", None)
    assert outcome(path, 0) == outcome(path, 2**62)


def test_a_large_file_is_exact_and_its_numbers_are_never_split_as_text(path, rng, monkeypatch):
    F = rng.standard_normal((60_000, 3)) * 10.0 ** rng.integers(-300, 300, (60_000, 3))
    path.write_text("".join(f"{a!r} {b:.18e} {c:.30g}\n" for a, b, c in F.tolist()))
    monkeypatch.setattr(_layout, "careful_body", None)
    monkeypatch.setattr(_body, "_cells", lambda *_: pytest.fail("the text was split"))
    assert moea.read_fronts(path, quiet=True)[0].tobytes() == F.tobytes()
