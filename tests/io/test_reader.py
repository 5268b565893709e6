import bz2
import gzip
import io
import lzma

import numpy as np
import pytest

import moea
from moea.io import _decoding

POINTS = [[0, 2], [0.5, 1.25], [1.5, 1.5], [3, -1]]


def text(row, head="", end="\n", decimal="."):
    cells = ([f"{value:g}".replace(".", decimal) for value in point] for point in POINTS)
    return head + "".join(row.format(*pair, n=k + 1, i=k) + end for k, pair in enumerate(cells))


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


SHEET = text("Träger {n};{};{}", "Bericht 2024;;\r\n;;\r\nName;Kosten;Größe\r\n", "\r\n;;\r\n", ",")
ORDINARY = {
    "commas": text("{},{}"),
    "commas and spaces": text("{}, {}"),
    "trailing space": text("{} {} "),
    "trailing comma": text("{},{},"),
    "aligned": text("   {:>8}\t {}"),
    "old mac": text("{},{}", end="\r"),
    "doubled returns": text("{} {}", end="\r\r\n"),
    "header": text("{}\t{}", "total cost\tmass (kg)\n"),
    "units": text("{},{}", "cost,mass\n(EUR),[kg]\n"),
    "comments": text("{} {}", '# a 3" bolt, 2 of them\n\n'),
    "spaced labels": text("design no {n},{},{}", "design,cost,mass\n"),
    "labels that begin with #": text("#{n},{},{}", "design,cost,mass\n"),
    "a label of two lines": text('"one,\ntwo",{},{}', "design,cost,mass\n"),
    "quoted decimal commas": text('"{}","{}"', decimal=","),
    "spaces and decimal commas": text("{} {}", decimal=","),
    "declared separator": text("{}|{}", "sep=|\n"),
    "minus sign": text("{},{}").replace("-", "−"),
    "with variables": text("{},{},7", "f1,f2,x1\n"),
    "deb": text("{}\t{}\t0.3\t0\t1\t1e14", "# last generation\n# of objectives = 2, # of constraints = 0, rank\n"),
    "deb, pasted from a page": text("{}\t{}\t0.3\t0\t1\t1e14", "#\u00a0of\u00a0objectives\u00a0=\u00a02\n"),
    "sheet": SHEET.encode("utf-8-sig"),
    "utf-16": SHEET.encode("utf-16"),
    "utf-16 unmarked": SHEET.encode("utf-16-be"),
    "utf-16 unmarked, little-endian": SHEET.encode("utf-16-le"),
    "utf-32": SHEET.encode("utf-32"),
    "utf-8, two signs": text("{},{}", "°,±\n"),
    "gzip": gzip.compress(text("{} {}").encode()),
    "bzip2": bz2.compress(text("{} {}").encode()),
    "bzip2, fastest": bz2.compress(text("{} {}").encode(), 1),
    "xz": lzma.compress(text("{} {}").encode()),
    "npy": npy(POINTS),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_ordinary_forms(form, read):
    assert read(ORDINARY[form]) == [POINTS]
    assert not read.warnings


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (SHEET.encode("cp1252"), "cp1252"),
        (text("{},{}", "Größe,Qualité\n").encode("cp1252"), "cp1252"),
        (text("{},{}", "Größe,Kosten\n").encode("cp1252"), "cp1252"),
        (text("{},{}", "duração,custo\n").encode("cp1252"), "cp1252"),
        (text("{},{}", "CPU时间s,cost\n").encode("gbk"), "gb18030"),
        (text("{},{}", "重kg,cost\n").encode("gbk"), "gb18030"),
        (text("方案{n},{},{}", "名称,成本,质量\n").encode("gbk"), "gb18030"),
        (text("{i},{},{}", ",cost,mass\n"), "not taken as objectives: column1"),
        (text("{i},{},{}", ",0,1\n"), "not taken as objectives: column1"),
        (text('"{n}" {} {}', '"cost" "mass"\n'), "not taken as objectives: column1"),
        (text("{n},{},{}", "ID,cost,mass\n"), "not taken as objectives: ID"),
        (text("{},{}", "seed,42\ncost,mass\n"), "line 1 is taken as a title"),
    ],
)
def test_a_guess_is_a_warning(content, warning, read):
    assert read(content) == [POINTS]
    assert warning in read.warnings


def test_a_blank_line_after_every_row_divides_nothing(read):
    assert (read(text("{},{}", end="\n\n")), read.warnings) == ([POINTS], "")


@pytest.mark.parametrize(
    "content",
    [
        text("{} {}") + "\n\n" + text("{} {}") + "\n",
        text("{}\t{}", "# run 1\n") + text("{}\t{}", "# run 2\n"),
        text("7,{0},{1}\nb,{0},{1}".replace("b", "3"), "Run,cost,mass\n"),
        text("1 {0} {1}\n2 {0} {1}", "# run cost mass\n"),
        npy([POINTS, POINTS]),
    ],
)
def test_two_runs(content, read):
    assert read(content) == [POINTS, POINTS]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of numbers"),
        ("cost,mass\n", "no rows of numbers"),
        ("0,2\n1\n2,0\n", "line 2 has 1 values"),
        ("0 1\n1 0 5\n2 0\n", "line 2 has 3 values"),
        ("0,oops\n1,1\n2,0\n", "line 1, column 'f2': 'oops' is not a number"),
        ("a,b\nx,y\n1,1\n2,0\nbad,bad\n", "line 5, column 'x'"),
        ("a,b\nnan,nan\n1,1\n2,0\n", "line 2, column 'a': 'nan'"),
        ("a,b\n#N/A,3\n1,1\n2,0\n", "line 2, column 'a': '#N/A'"),
        ("n,a,b\nA,,\nB,1,1\nC,2,0\n", "line 2, column 'a': the value is missing"),
        ("a,b,c\n1,2,5%\n2,1,6%\n", "line 2, column 'c': '5%'"),
        ("a,b,c\n1,2,nan\n2,1,nan\n", "line 2, column 'c': 'nan'"),
        ("a,b\n1,2\n1_0,3\n2,1\n", "line 3, column 'a': '1_0'"),
        ("a;b\n1,234;2\n5;1\n", "line 2: '1,234' may have a decimal mark or a thousands separator"),
        ("a;b\n1,5;2\n2.5;1\n", "line 3, column 'a': '2.5' is not a number with the file's decimal mark ','"),
        ('n,a,b\n"A,0,1\nB,1,0\nC",2,2\nD,3,3\n', "line 2: a quotation mark is not closed"),
        ("n,a,b\nA,0,1\nB,1,0\nTotal,1,1\n", "line 4 is a total"),
        ("run,a,b\n1,0,1\n,1,0\n", "line 3, column 'run'"),
        ("1\n2\n", "two columns of numbers"),
        (b"PK\x03\x04", "damaged or encrypted zip"),
        (gzip.compress(b"0 1\n" * 99, mtime=0)[:-9], "compression is damaged"),  # the bytes are the test's id
        (npy(np.array([{}], object)), "not a plain array"),
        (npy([[0, 1], [np.nan, 0]]), "row 2, column 'f1': it is NaN"),
    ],
)
def test_broken_files(content, message, read):
    with pytest.raises(ValueError, match=f"front.tsv: .*{message}"):
        read(content)


def test_options(read):
    assert read("a;b\n1,234;2\n", decimal=",") == [[[1.234, 2]]]
    assert read("a;b\n1,234;2\n", decimal=".") == [[[1234, 2]]]
    assert read("a;b\n1.234,5;2 000\n") == [[[1234.5, 2000]]]
    assert read("a,b,c\n1,2,5%\n", columns=["B", "1"]) == [[[2, 1]]]
    with pytest.raises(ValueError, match="did you mean 'cost'"):
        read("cost,mass\n1,2\n", columns=["cots", "mass"])


def test_a_letter_far_down_a_file_counts_for_its_encoding(read):
    content = "name,cost,mass\n" + "a,0,1\n" * 50_000 + "Träger,1,0\n"
    assert (read(content)[0][-1], read.warnings) == ([1, 0], "")


def test_the_suffix_does_not_say_whether_a_file_is_compressed(tmp_path):
    (tmp_path / "front.csv.gz").write_text(text("{},{}"))
    assert moea.read_fronts(tmp_path / "front.csv.gz")[0].tolist() == POINTS


def test_the_size_limit_applies_after_decompression(read, monkeypatch):
    monkeypatch.setattr(_decoding, "MAX_BYTES", 2**20)
    with pytest.raises(ValueError, match="over the limit of 1 MiB"):
        read(gzip.compress(b"0 1\n" * 2**19))


def test_every_digit_survives(read, rng):
    F = rng.standard_normal((2000, 3)) * 10.0 ** rng.integers(-200, 200, (2000, 3))
    assert read("\n".join(",".join(map(repr, row)) for row in F.tolist())) == [F.tolist()]
