"""What other tools write, and what is beyond the limits."""

import io
import json
import pickle
import struct
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

from moea.core import InputError
from moea.io import _json

POINTS = [[0.0, 1.0], [0.25, 0.5], [0.5, 0.3], [0.75, 0.6], [1.0, 0.0]]
F = np.array(POINTS)
FOUR = np.hstack([F, F + 2])
FRAME = pd.DataFrame(F, columns=["cost", "mass"])
CV = [0, 3, 0, 0, 0]


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue()


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    return written(book.save)


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def lines(form, points=FOUR):
    return "".join(f"{form(point)}\n" for point in points)


def joined(point, separator):
    return separator.join(map(str, point))


BRACKETS = {
    "lists": lines(lambda point: point.tolist()),
    "tuples": lines(lambda point: tuple(point.tolist())),
    "numpy's scalars": lines(list),
    "numpy's rows": lines(str),
    "numpy's rows, by repr": lines(repr),
    "numpy's matrix": str(FOUR),
    "numpy's matrix, by repr": repr(FOUR.astype(np.longdouble)),
    "wrapped rows": np.array2string(FOUR, max_line_width=14),
    "braces": lines(lambda point: "{" + joined(point, ",") + "},"),
    "angles": lines(lambda point: f"<{joined(point, ', ')}>"),
    "one line": str([tuple(point) for point in FOUR.tolist()]),
    "decimal commas": lines(lambda point: f"({joined(point, '; ')})".replace(".", ",")),
    "matlab": "F = [" + "; ".join(joined(point, " ") for point in FOUR) + "];",
    "matlab, on lines": "F = [\n" + lines(lambda point: joined(point, ", ")) + "];",
    "with a header": "# final front\na,b,c,d\n" + lines(lambda point: point.tolist()) + "# done\n",
}


@pytest.mark.parametrize("form", BRACKETS)
def test_brackets_lose_no_objective(form, read):
    assert (read(BRACKETS[form]), read.warnings) == ([FOUR.tolist()], "")


def records(**others):
    return [{"variables": [7, 8, 9], "objectives": point} | others for point in POINTS]


COCO = "% instance = 1, name = a\n% function evaluation | 2 objectives | 1 variables\n" + lines(
    lambda point: f"9\t{point[0]:e}\t{point[1]:e}\t4.0\t", F
)
ONE_RUN = {
    "array": lambda: json.dumps(POINTS, indent=1),
    "array in utf-16": lambda: json.dumps(POINTS).encode("utf-16"),
    "records": lambda: json.dumps(records(constraints=[])),
    "records under a comment": lambda: "// exported\n" + json.dumps(records()),
    "records in a fence": lambda: f"```json\n{json.dumps(records())}\n```\n",
    "platypus": lambda: json.dumps({"algorithm": {"nfe": 9}, "problem": {"nobjs": 2}, "result": records()}),
    "named objectives": lambda: json.dumps([{"size": 3, "objectives": {"a": a, "b": b}} for a, b in POINTS]),
    "optuna": lambda: json.dumps([{"number": 4, "values": point, "params": {"lr": 1}} for point in POINTS]),
    "pymoo": lambda: json.dumps({"X": FOUR.tolist(), "F": POINTS, "G": [[-1]] * 5}),
    "columns": lambda: json.dumps(FRAME.to_dict("list")),
    "json lines": lambda: FRAME.to_json(orient="records", lines=True),
    **{
        f"pandas' {orient}": lambda orient=orient: FRAME.to_json(orient=orient)
        for orient in ("columns", "index", "split", "table", "values")
    },
    "npz": lambda: written(np.savez, F),
    "npz of pymoo's": lambda: written(np.savez_compressed, X=FOUR, F=F, pf=F + 1, seed=3, notes=np.array({})),
    "npz of columns": lambda: written(np.savez, cost=F[:, 0], mass=F[:, 1], X=FOUR),
    "npy of records": lambda: written(np.save, FRAME.to_records(index=False).astype([("a", float), ("b", float)])),
    "mat": lambda: written(scipy.io.savemat, {"r": {"PopDec": FOUR, "PopObj": F}, "n": 5}, do_compression=True),
    "coco": lambda: COCO + "% evaluations = 10\n",
    "variables first": lambda: "# Variables = 1\n# Objectives = 2\n" + lines(lambda p: f"7 {p[0]} {p[1]}", F) + "#\n",
    "r's print": lambda: "     [,1] [,2]\n" + lines(lambda point: f"[1,] {point[0]} {point[1]}", F),
    "workbook": lambda: workbook(
        notes=[["made in", 2024]],
        results=[[], [None, "Designs"], [], [None, "design", "cost", "mass"], *([None, "A", *p] for p in POINTS)],
        old=POINTS,
        hidden=["old"],
    ),
}


@pytest.mark.parametrize("form", ONE_RUN)
def test_one_run(form, read):
    assert read(ONE_RUN[form]()) == [POINTS]


TWO_RUNS = {
    "json": lambda: json.dumps([POINTS, POINTS[:3]]),
    "a record for each": lambda: json.dumps([{"seed": 1, "F": POINTS}, {"seed": 2, "F": POINTS[:3]}]),
    "printed": lambda: f"{F}\n{F[:3]}\n",
    "lists": lambda: lines(str, POINTS) + "\n" + lines(str, POINTS[:3]),
    "coco": lambda: COCO + "".join(COCO.splitlines(keepends=True)[:5]),
    "npz": lambda: written(np.savez, F=POINTS + POINTS[:3], run=[4] * 5 + [7] * 3),
}


@pytest.mark.parametrize("form", TWO_RUNS)
def test_two_runs(form, read):
    assert read(TWO_RUNS[form]()) == [POINTS, POINTS[:3]]


CONSTRAINED = {
    "records": lambda: json.dumps([{"objectives": p, "constraints": [g]} for p, g in zip(POINTS, CV, strict=True)]),
    "json": lambda: json.dumps({"res": {"F": POINTS, "feasible": [not g for g in CV]}}),
    "json columns": lambda: json.dumps(FRAME.to_dict("list") | {"G": [[g] for g in CV]}),
    "npz": lambda: written(np.savez, F=F, CV=np.array([CV]).T),
    "mat": lambda: written(scipy.io.savemat, {"PopObj": F, "PopCon": CV}),
    "workbook": lambda: workbook(a=[["a", "b", "feasible"], *([*p, not g] for p, g in zip(POINTS, CV, strict=True))]),
}


@pytest.mark.parametrize("form", CONSTRAINED)
def test_no_format_loses_a_constraint(form, read):
    assert read(CONSTRAINED[form](), feasible="nonpositive") == [POINTS[:1] + POINTS[2:]]


@pytest.mark.parametrize(
    "content",
    [
        lambda: workbook(before=FOUR.tolist(), after=POINTS),
        lambda: written(np.savez, before=FOUR, after=F),
        lambda: json.dumps({"before": FOUR.tolist(), "after": POINTS}),
    ],
)
def test_several_tables_need_a_name(content, read):
    with pytest.raises(InputError, match=r"before, after holds the objectives\? Name it with --table"):
        read(content())
    assert read(content(), table="after") == [POINTS]
    assert "'after': objectives f1, f2" in read.said


def test_a_workbooks_own_numbers_are_not_changed_by_typed_ones(read):
    assert read(workbook(a=[["a", "b"], ["0,5", 1.234], [1 / 3, 1e-300]])) == [[[0.5, 1.234], [1 / 3, 1e-300]]]


def test_a_whole_set_may_be_infeasible(read):
    assert read(written(np.savez, F=F, feasible=False)) == read(json.dumps({"F": POINTS, "feasible": False})) == [[]]


def test_pairs_of_lists_are_asked_about(read):
    with pytest.raises(InputError, match="a solution's variables and objectives"):
        read(lines(lambda point: (point[:2].tolist(), point[2:].tolist())))


def test_failed_trials_in_other_formats(read):
    assert read(json.dumps([{"values": None}, *({"values": p} for p in POINTS)]), skip_failed=True) == [POINTS]
    assert read(written(np.save, [*POINTS, [np.nan, 1]]), skip_failed=True) == [POINTS]


def npy_declaring(shape):
    return written(np.lib.format.write_array_header_1_0, {"descr": "<f8", "fortran_order": False, "shape": shape})


def workbook_with_a_far_cell():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    return written(book.save)


def zip_declaring_a_gigabyte(name):
    content = bytearray(zipped({name: b"0"}))
    struct.pack_into("<I", content, content.index(b"PK\x01\x02") + 24, 2**30)
    return bytes(content)


def mat_declaring_many_cells():
    content = written(scipy.io.savemat, {"c": np.array([[1.0], [], [2.0, 3.0]], object)})
    return content.replace(struct.pack("<2i", 1, 3), struct.pack("<2i", 40_000, 40_000), 1)


def mat_of_objects():
    population = scipy.io.matlab.MatlabObject(np.zeros((1, 1), [("obj", object)]), "SOLUTION")
    return written(scipy.io.savemat, {"result": population, "metric": {"IGD": [3.0, 2.0], "HV": [1.0, 2.0]}})


REFUSED = {
    "part of a list in brackets": lambda: lines(lambda point: f"7: {point.tolist()}"),
    "line 1 holds several lists": lambda: lines(lambda point: f"{point[:2]} {point[2:]}"),
    "in place of some values": lambda: str(np.zeros((2000, 2))),
    "a bracket is not closed": lambda: json.dumps(POINTS)[:-1],
    "not valid JSON.*line 1": lambda: json.dumps(records())[:-9],
    "row 2, column 'f2': the value is missing": lambda: "[[0, 1], [2], [3, 4]]",
    "'True' is not a number": lambda: "[[0, 1], [2, true]]",
    "no list of points": lambda: "[]",
    "log of indicator values": lambda: "% function evaluation | indicator value | target hit\n1 0.5 0.6\n",
    "which of X holds": lambda: written(np.savez, X=F),
    "does not fit the objectives' rows": lambda: written(np.savez, F=F, G=[1, 2]),
    "2 entries, which does not fit": lambda: json.dumps({"F": POINTS, "G": [1, 2]}),
    "whole record of a run": lambda: written(np.savez, F=F, sizes=[2, 3], evaluations=[10, 20]),
    "second kind of delimiter": lambda: lines(lambda point: joined(point, " ") + ";"),
    "give each objective a column": lambda: "name,fitness\n" + lines(lambda point: f'a,"{point}"', POINTS),
    "never unpickled": lambda: written(np.savez, F=np.array([{}])),
    "a pickle": lambda: pickle.dumps(POINTS),
    "not a workbook or .npz": lambda: zipped({"front.csv": "0,1"}),
    "cannot be read as a workbook": lambda: zipped({"xl/workbook.xml": "<"}),
    "sheet 'a': row 3, column 'b': the value is missing": lambda: workbook(a=[["a", "b"], [1, 2], [3, "=A3"], [5, 6]]),
    "MATLAB objects.*Population.objs": mat_of_objects,
    "MATLAB 7.3.*-v7": lambda: b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM",
    "three dimensions": lambda: written(scipy.io.savemat, {"F": np.ones((5, 2, 3))}),
    "over the limit of 20 levels": lambda: "[" * 100_000,
    "nested over the limit": lambda: "[" + '{"a":' * 30 + "1" + "}" * 30 + "]",
    "values are over the limit": lambda: json.dumps([{f"k{k}": 1} for k in range(5000)]),
    "shape .* is over the limit": lambda: zipped({"F.npy": npy_declaring((10**6, 10**6))}),
    "too short for its shape": lambda: npy_declaring((10**6, 10)),
    "a list is over the limit": lambda: "[" + "1 " * 20_000 + "]",
    "columns are over the limit": lambda: written(np.save, np.zeros((2, 20_000))),
    "over the limit of 512 MiB": lambda: zip_declaring_a_gigabyte("xl/worksheets/sheet1.xml"),
    "512 MiB, uncompressed": lambda: zip_declaring_a_gigabyte("F.npy"),
    "as a workbook.*limit": workbook_with_a_far_cell,
    "as a MATLAB file is over the limit of 2 GiB": mat_declaring_many_cells,
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_cause(message, read):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message]())


def test_the_size_of_json_is_limited(read, monkeypatch):
    monkeypatch.setattr(_json, "MAX_CELLS", 10)
    with pytest.raises(InputError, match="over the limit of 10 values"):
        read(json.dumps(POINTS))
