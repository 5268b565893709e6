"""pandas converts the numbers of a large text, and must accept and refuse the same ones as in a small text."""

import pytest

import moea

ODD_NUMBERS = [
    *("-0", "+1", ".5", "5.", "1E5", "1e400", "1e-400", "4.9e-324", "9007199254740993", "007", "inf", "-Infinity"),
    *("nan", "", " 1", "1 ", "\t1", "1\f", "1e", "1e+", "1d+5", "1_0", "0x10", "1,5", "1.234", "--1", "1.2.3", "True"),
    *("−1", "\uff11", "\ufeff1", "1\xa0", "#N/A", "#", '"1"', "5%", "'1", "NA", "1 000"),
]


@pytest.mark.parametrize("cell", ODD_NUMBERS)
def test_a_cell_reads_the_same_in_a_large_file(cell, read):
    def outcome(n_rows):
        body = f"0.5|1|a\n{cell}|2|b\n" + "3|0.25|c\n" * 400 + f"3|0.25|{'c' * 5000}\n" * n_rows
        try:
            return repr(read("f1|f2|name\n" + body)[0][:3]), read.warnings
        except moea.InputError as error:
            return str(error)

    assert outcome(900) == outcome(50)


@pytest.mark.parametrize("delimiter", [" ", ","])
def test_a_large_file_is_exact(delimiter, tmp_path, rng):
    F = rng.standard_normal((60_000, 3)) * 10.0 ** rng.integers(-300, 300, (60_000, 3))
    path = tmp_path / "front"
    path.write_text("".join(f"{a!r} {b:.18e} {c:.30g}\n" for a, b, c in F.tolist()).replace(" ", delimiter))
    assert moea.read_fronts(path, quiet=True)[0].tobytes() == F.tobytes()


def test_a_message_names_the_line_below_labels_of_several_lines_and_comments(read):
    content = 'name,f1,f2\n"one\ntwo",0,1\n# a note\n\n' + "b,0.5,0.5\n" * 5 + "c,oops,0\n"
    with pytest.raises(moea.InputError, match="line 11, column 'f1'"):
        read(content)
