"""Which columns are objectives, which rows are feasible, and where a run ends."""

import pandas as pd
import pytest

from moea.core import InputError, match

POINTS = [[0, 1], [0.25, 0.5], [0.5, 0.3], [0.75, 0.6], [1, 0]]
SHIFTED = [[a + 1, b + 1] for a, b in POINTS]


def rows(row, points=POINTS, **columns):
    """A line for each point, whose objectives are {a} and {b}. {n} is a number that differs in each."""
    columns = {"n": [9, 7, 5, 1, 3]} | columns
    return "".join(
        row.format(a=float(a), b=float(b), **{name: cells[k] for name, cells in columns.items()}) + "\n"
        for k, (a, b) in enumerate(points)
    )


@pytest.mark.parametrize(
    ("header", "row", "objectives"),
    [
        ("generation,seed,f1,f2,g1", "{n},4,{a},{b},-1", "f1, f2"),
        ("generation,seed,cost,mass,g1", "{n},{n},{a},{b},-1", "cost, mass"),
        ("n_gen,n_eval,X0,X1,F0,F1,G0,CV", "3,{n},{n},2,{a},{b},-2,0", "F0, F1"),
        ("x1,x2,cost,mass", "{n},2,{a},{b}", "cost, mass"),
        ("width,f1,f2,seconds", "{n},{a},{b},{n}", "f1, f2"),
        ("f10,f2", "{b},{a}", "f2, f10"),
        ("Var 1,Obj. 1 (kg),Obj. 2 [m]", "{n},{a},{b}", "Obj. 1 (kg), Obj. 2 [m]"),
        ("variables[0],objectives[0],objectives[1]", "{n},{a},{b}", "objectives[0], objectives[1]"),
        ("PopDec1,PopObj1,PopObj2,PopCon1", "{n},{a},{b},0", "PopObj1, PopObj2"),
        ("number,values_0,values_1,params_pool,params_x,state", "{n},{a},{b},mean,{n},COMPLETE", "values_0, values_1"),
        ("number,values_loss,values_ms,duration", "{n},{a},{b},{n}", "values_loss, values_ms"),
        ("id,objectives,constraints", '{n},"[{a}, {b}]",[-1.0]', "f1, f2"),
        ("precision,f1", "{a},{b}", "precision, f1"),
        ("x1,x2", "{a},{b}", "x1, x2"),
        ("mean,cv", "{a},{b}", "mean, cv"),
        ("cost,feasibility", "{a},{b}", "cost, feasibility"),
        ("layers,°,±", '"(64, 32)",{a},{b}', "°, ±"),
    ],
)
def test_the_objectives_are_found_and_named(header, row, objectives, read):
    assert read(f"{header}\n{rows(row)}") == [POINTS]
    assert f"objectives {objectives}; one run" in read.said


def test_a_column_that_is_left_out_is_a_warning(read):
    read("f1,f2,mass\n" + rows("{a},{b},{n}"), quiet=True)
    assert ("not taken as objectives: mass" in read.warnings, read.said) == (True, "")
    assert len(read("error,latency,param_count\n" + rows("{a},{b},{n}"))[0][0]) == 3
    read("cost,mass,noise\n" + rows("{a},{b},"))
    assert "'noise' is empty" in read.warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("f1,f2,obj1,obj2\n" + rows("{a},{b},{a},{b}"), "Name them with --columns"),
        ("x1,x2,y\n" + rows("{n},{a},{b}"), "Name them with --columns"),
        ("f1,f2,f3\n" + rows("{a},{b},"), "column 'f3': the value is missing"),
        ("Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue\nA,ZDT1,IGD,0,0.02\n", "values of indicators"),
        ("f1,f2,g1\n" + rows("{a},{b},{g}", g=[-1, 2, -1, -1, -1]), "depends on the sign that meets g1"),
        ("f1,f2,c1\n" + rows("{a},{b},{g}", g=[0, 2, 0, 0, 0]), "--feasible nonpositive"),
        ("f1,f2,h1\n" + rows("{a},{b},{g}", g=[0, -2, 0, 0, 0]), "--feasible nonpositive"),
        ("f1,f2,g1\n" + rows("{a},{b},{g}", g=[0, "", 0, 0, 0]), "line 3, column 'g1'.*--feasible all"),
        ("f1,f2,feasible\n" + rows("{a},{b},maybe"), "neither true nor false"),
        ("algorithm,f1,f2\n" + rows("A,{a},{b}") + rows(",{a},{b}"), "line 7, column 'algorithm'"),
        ("f1,f2\n" + rows("{a},{b}") + "f1,f2\n" + rows("{a},{b}"), "line 7 repeats the header"),
    ],
)
def test_doubt_is_refused(content, message, read):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("name", "cells", "options"),
    [
        ("feasible", [True, False, True, True, True], {}),
        ("is_feasible", [1, 0, 1, 1, 1], {}),
        ("Infeasible", ["no", "yes", "no", "no", "no"], {}),
        ("CV", [0, 0.5, 0, 0, 0], {}),
        ("constr_violation", [0, -0.5, 0, 0, 0], {}),
        ("OverallConstraintViolation", [0, -0.5, 0, 0, 0], {}),
        ("system_attrs_constraints", ["[-1.0]", "[2.0]", "[0.0]", "[-1.0]", "[-1.0]"], {}),
        ("g1", [-1, 2, 0, -1, -1], {"feasible": "nonpositive"}),
        ("constraint_stress", [1, -2, 0, 1, 1], {"feasible": "nonnegative"}),
        ("h1", [0, -2, 1e-6, 0, 0], {"feasible": "nonpositive"}),
    ],
)
def test_infeasible_rows_are_left_out(name, cells, options, read):
    content = f"f1,f2,{name}\n" + rows("{a},{b},{g}", g=cells)
    assert read(content, **options) == read(content, columns=["f1", "f2"], **options) == [POINTS[:1] + POINTS[2:]]
    assert f"4 of 5 rows feasible by {name}" in read.said
    assert read(content, feasible="all") == [POINTS]


def test_debs_constraints_are_met_at_zero_or_above(read):
    content = "# of objectives = 2, # of constraints = 1\n" + rows("{a} {b} {g} 0.3 0 1 1e14", g=[1, -2, 0, 1, 1])
    assert read(content) == [POINTS[:1] + POINTS[2:]]


def test_a_constraint_that_treats_all_rows_alike_is_asked_about(read):
    with pytest.raises(InputError, match="g1 is above 0 in every row"):
        read("f1,f2,g1\n" + rows("{a},{b},{n}"))
    assert read("f1,f2,g1\n" + rows("{a},{b},{n}"), feasible="nonnegative") == [POINTS]
    assert read("f1,f2,g1\n" + rows("{a},{b},{n}"), feasible="nonpositive") == [[]]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("algorithm,run", "A,1", "B,1"),
        ("run,Problem", "1,zdt1", "1,zdt2"),
        ("method,run", "A,1", "B,1"),
        ("algorithm", "A", "B"),
        ("seed", "11", "12"),
        ("run,seed", "1,11", "1,12"),
        ("run_id", "a", "b"),
        ("ExecutionId", "0", "1"),
    ],
)
def test_a_set_for_each_label(header, first, second, read):
    content = f"{header},cost,mass\n" + rows(first + ",{a},{b}") + rows(second + ",{a},{b}", SHIFTED)
    assert read(content) == [POINTS, SHIFTED]
    assert "2 runs, divided by" in read.said
    assert read(content, runs="none") == [POINTS + SHIFTED]


@pytest.mark.parametrize(("header", "flag"), [("run,variant", "run,variant"), ("run,generation", "run,generation")])
def test_other_groups_are_asked_about(header, flag, read):
    content = f"{header},f1,f2\n" + rows("1,10,{a},{b}") + rows("1,20,{a},{b}", SHIFTED)
    with pytest.raises(InputError, match=f"--runs {flag} keeps them apart, and --runs run takes them together"):
        read(content)
    assert read(content, runs="run") == [POINTS + SHIFTED]
    assert read(content, runs=flag.split(",")) == [POINTS, SHIFTED]


def test_labels_of_single_designs_divide_nothing(read):
    assert read("algorithm,error,time\n" + rows("A{n},{a},{b}")) == [POINTS]
    setting_or_algorithm = "optimizer,error,time\n" + rows("{o},{a},{b}", o=["adam", "sgd", "adam", "sgd", "adam"])
    with pytest.raises(InputError, match="--runs none takes them together"):
        read(setting_or_algorithm)
    assert read(setting_or_algorithm, runs="none") == [POINTS]


def test_gaps_divide_within_an_algorithm(read):
    content = "algorithm f1 f2\n" + "\n".join(rows(name + " {a} {b}") for name in "AAB")
    assert read(content) == read(content.replace("algorithm", "seed")) == [POINTS] * 3
    assert read(content.replace("algorithm", "run")) == [POINTS * 2, POINTS]
    assert "go on across blank lines" in read.warnings


def test_the_header_that_pandas_makes_up(read):
    content = pd.DataFrame(SHIFTED).to_csv(index=False)
    assert (read(content), read.warnings) == ([SHIFTED], "")
    assert (read(content, header=True), read.warnings) == ([SHIFTED], "")
    assert (read(content, header=False), read.warnings) == ([[[0, 1], *SHIFTED]], "")
    assert (read(rows("{a},{b}")), read.warnings) == ([POINTS], "")
    assert read("a,b\n" + rows("{a},{b}"), header=True) == [POINTS]


@pytest.mark.parametrize("failed", ["4,,,FAIL", "4,nan,1,", "4,#N/A,#N/A,", "4,error,error,", "4"])
@pytest.mark.parametrize("line", [2, 4, 7])
def test_failed_trials_are_skipped_on_request(failed, line, read):
    lines = ("number,cost,mass,state\n" + rows("{n},{a},{b},COMPLETE")).splitlines()
    content = "\n".join([*lines[: line - 1], failed, *lines[line - 1 :]])
    with pytest.raises(InputError, match=f"line {line}.*--skip-failed"):
        read(content)
    assert read(content, skip_failed=True) == [POINTS]
    assert f"1 of 6 rows, the first at line {line}" in read.warnings


def test_skipping_keeps_runs_apart_and_hides_no_typing_error(read):
    assert read("nan nan\n" + rows("{a} {b}") + "\nnan 1\n" + rows("{a} {b}"), skip_failed=True) == [POINTS, POINTS]
    with pytest.raises(InputError, match="'1o' is not a number"):
        read(rows("{a} {b}") + "1o 3\n", skip_failed=True)
    content = "f1,f2,status\n" + rows("{a},{b},ok") + "1e9,1e9,crashed\n"
    with pytest.raises(InputError, match="marked as failed; --skip-failed"):
        read(content)
    assert read(content, skip_failed=True) == [POINTS]


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("pop_size", None),
        ("generations", None),
        ("sorters", "sorter"),
        ("nsga-2", "nsga2"),
        ("NSGA-II", "nsga2"),
        ("bsna", "bnsa"),
        ("hyper", "hypervolume"),
    ],
)
def test_a_suggestion_is_near_or_absent(name, meant):
    with pytest.raises(InputError, match="valid: sorter") as caught:
        match("name", name, ["sorter", "variation", "truncation", "nsga2", "bnsa", "hypervolume"])
    assert f"did you mean {meant!r}" in str(caught.value) if meant else "did you mean" not in str(caught.value)
