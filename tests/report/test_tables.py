import numpy as np
import pandas as pd
import pytest

import moea
from moea.execution.statistics import against_baseline
from moea.report import as_markdown, curve, file_name, lines, number, score_table
from moea.writing import escape_formula


@pytest.mark.parametrize(("higher", "best", "signs"), [(False, 2, "+−="), (True, 3, "−+=")])
def test_the_best_is_bold_and_signs_are_against_the_baseline(higher, best, signs):
    runs = np.arange(10.0)
    samples = {("p", "base"): runs + 20, ("p", "low"): runs, ("p", "high"): runs + 40, ("p", "same"): runs + 21}
    table = score_table("t", "", samples, "base", against_baseline(samples, "base", higher), higher)
    assert table.rows[0][1] == "24.50 ± 3.0"
    assert ("".join(cell[-1] for cell in table.rows[0][2:]), table.bold) == (signs, {(0, best)})
    assert f"**{table.rows[0][best]}**" in as_markdown(table)
    assert r"\textbf{" + table.rows[0][best][:5] in table.to_latex()


def test_numbers():
    assert list(map(number, [0.00321, 1234.5, 19900, np.nan, 3e-7])) == ["0.003210", "1234", "19,900", "–", "3.000e-07"]


def test_formulas_are_defused_and_numbers_are_not():
    assert list(map(escape_formula, ["=1+1", "@x", "-2+3", " +a"])) == ["'=1+1", "'@x", "'-2+3", "' +a"]
    assert all(escape_formula(text) == text for text in ["-1.5e-3", "-inf", "+", "=", "a=b", ""])


def test_file_names_are_safe_and_distinct():
    names = list(map(file_name, ["x", "X", "../x", "x/", "..", "名", "x" * 300]))
    assert len({name.lower() for name in names}) == 7
    assert all(name.replace("-", "").isalnum() and name.isascii() and len(name) < 80 for name in names)


def test_no_two_series_look_alike():
    names = [*moea.algorithms.names(), "one", "another", "a third"]
    (ax,) = lines(pd.concat(curve("", name, [0, 1], [0, 1]) for name in names), x="x", y="y").axes
    assert len({(line.get_color(), line.get_marker()) for line in ax.lines}) == len(names)
