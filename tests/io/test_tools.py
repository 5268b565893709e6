"""What a file says of itself is honoured, and what the user says wins."""

import csv
import gzip
import io

import pytest

from moea.core import InputError
from tests.io import samples
from tests.io.samples import DAKOTA, EARLY, FEASIBLE, MAXIMISED, MINIMISED, POINTS, RANKS, TURNED, framework, lines


@pytest.fixture
def rank(tmp_path, moea_cli):
    """The ranks of the content; `rank.out` is then the whole output."""

    def rank(content, *flags):
        path = tmp_path / "ranked"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status, rank.out, err = moea_cli("rank", path, *flags)
        assert status == 0, err
        return [int(row["rank"]) for row in csv.DictReader(io.StringIO(rank.out))]

    return rank


@pytest.mark.parametrize("form", MINIMISED | MAXIMISED)
def test_every_tool_and_format_gives_the_same_five_points(form, read, rank):
    content = (MINIMISED | MAXIMISED)[form]()
    ranks = rank(content)
    assert ranks in (RANKS, [*RANKS, 2])  # an infeasible point that would dominate comes last
    if form != "deb":  # whose output has no name for the constraint
        assert rank(rank.out) == ranks
    if isinstance(content, str):
        content = gzip.compress(content.replace("\n", "\r\n").encode("utf-8-sig"))
    assert read(content) == [TURNED if form in MAXIMISED else POINTS]
    assert ("maximised" in read.warnings) == (form in MAXIMISED)


@pytest.mark.parametrize("form", [form for form in MAXIMISED if "many" not in form])
def test_the_users_directions_replace_the_files(form, rank):
    content = MAXIMISED[form]()
    assert rank(content, "--maximize", "2")[:5] == RANKS
    assert rank(content, "--maximize", "none")[:5] == [0, 1, 2, 1, 3]
    assert '"' not in rank.out.partition("\n")[0]
    assert rank(content, "--maximize", "1")[:5] == [0, 1, 1, 0, 0]


def test_directions_follow_the_chosen_columns(rank):
    assert rank(samples.OWN, "--columns", "f2,f1") == RANKS
    assert rank(MAXIMISED["framework, named"](), "--columns", "3,2") == RANKS
    assert rank(MAXIMISED["json, directions"](), "--columns", "2,1") == RANKS


@pytest.mark.parametrize(
    "content",
    [
        framework(lines("{a} {b}", TURNED), "Maximize"),
        framework(lines("{x} {a} {b} -1", TURNED), "org.example.Target(3.0)"),
        f'{{"directions": [1, 2], "F": {TURNED}}}',
        f'{{"directions": ["maximize", "minimize", "minimize"], "F": {TURNED}}}',
        f'{{"F": {TURNED}, "a": {{"direction": "minimize"}}, "b": {{"direction": "maximize"}}}}',
        "cost,gain\nmin,max\n" + lines("{a},{b}", TURNED),
        "cost (min),gain (max)\n" + lines("{a},{b}", TURNED),
    ],
    ids=["perhaps negated", "a class of its own", "codes", "too many", "scattered", "perhaps statistics", "in names"],
)
def test_doubtful_directions_are_asked_for(content, rank):
    with pytest.raises(AssertionError, match="--maximize"):
        rank(content)
    assert rank(content, "--maximize", "2") == RANKS


def test_the_last_snapshot_of_each_run_is_taken(read):
    run = EARLY + "//NFE=100\n" + FEASIBLE
    assert read(framework(run)) == [POINTS]
    assert "2 snapshots" in read.warnings
    assert read(framework(run * 2)) == read(framework(run) * 2) == [POINTS] * 2
    assert read(framework(run), runs="none") == [POINTS]
    assert read(framework(run), runs="snapshot") == [[[-3, -3]], POINTS]


@pytest.mark.parametrize(
    "content",
    [
        framework(FEASIBLE * 2),
        framework(f"//NFE=100\n{FEASIBLE}" * 2),
        framework(f"//NFE=100\n//Seed=1\n{FEASIBLE}//NFE=104\n//Seed=2\n{FEASIBLE}"),
        framework(f"//NFE=100\n{FEASIBLE}") + framework(f"//NFE=104\n{FEASIBLE}"),
        MINIMISED["coco"]() * 2,
    ],
    ids=["unmarked", "one budget", "seeds", "joined files", "coco"],
)
def test_sets_that_are_not_snapshots_are_runs(content, read):
    assert (read(content), read.warnings) == ([POINTS] * 2, "")


def test_a_run_without_points_is_not_lost(read, rank):
    content = samples.OLD_HEADER + "//\n#\n" + lines("{x} {a} {b}") + "#\n//\n#\n"
    assert read(content) == [[], POINTS, []]
    assert rank(content) == RANKS


REFUSED = {
    "line 14.*cut short": framework(EARLY + "//NFE=100\n0.5 0 1 -1\n"),
    "last snapshot holds no points": framework(EARLY + "//NFE=100\n#\n"),
    "--runs snapshot": framework("".join(f"//NFE={count}\n{FEASIBLE}" for count in (100, 104, 102))),
    "5 values.*--columns": framework(lines("{x} {x} {a} {b} -1")),
    "3 values.*--columns": "//NFE=9\n" + lines("{x} {a} {b}") + "#\n",
    "3 values, where.*--columns": framework(lines("{x} {a} {b}")),  # or is it two objectives and a constraint?
    "two ways": framework(FEASIBLE) + framework(FEASIBLE, constraints=["GreaterThan(0.0)"]),
    "stress.*--feasible": DAKOTA.replace("nln_ineq_con_1", "stress"),
    "Odd.*--feasible": framework(FEASIBLE, constraints=["org.example.Odd(1.0)"]),
    "depth, cost, mass.*--columns": "%eval_id interface depth cost mass\n" + lines("{n} NO_ID {x} {a} {b}"),
    "obj_fn.*--columns": "%eval_id interface w obj_fn nln_ineq_con_1\n" + lines("{n} NO_ID {x} {a} {b}"),
    "log of indicator values": "% instance = 1\n% function eval_number | indicator value | target hit\n1 0.5 0.6\n",
    "line 2, column 'f1'.*--skip-failed": "f1,f2,x1\nfailed,failed,\n" + lines("{a},{b},{x}"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_a_file_leaves_open_is_refused(message, read):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message])


def test_the_users_columns_and_constraints_replace_the_files(read):
    for content in framework(FEASIBLE), DAKOTA, samples.platypus(POINTS):
        assert read(content, feasible="nonnegative") == [[[-1, -1]]]
        assert read(content, feasible="all") == [[*POINTS, [-1, -1]]]
    assert read(REFUSED["Odd.*--feasible"], feasible="nonpositive") == [POINTS]
    assert read(REFUSED["3 values.*--columns"], columns="2,3") == [POINTS]
    assert read(framework(FEASIBLE), columns="2,3") == read(DAKOTA, columns="4,5") == [POINTS]
    assert read(framework(FEASIBLE), columns="2,4")[0][-1] == [-1, 2]
    for form in "two levels of words", "two levels, terse":
        assert read(MINIMISED[form](), columns="cost,mass") == [POINTS]
    assert read("f1,f2,x1\ncost,mass,depth\n" + lines("{a},{b},{x}"), columns="cost,mass") == [POINTS]


def test_the_users_names_settle_which_row_is_the_header(read):
    content = "cost,mass\nducats,stone\n" + lines("{a},{b}")
    assert read(content, columns="cost,mass") == read(content, columns="ducats,stone") == [POINTS]


def test_the_sign_of_the_constraints_does_not_void_their_total(read):
    content = "f1,f2,g1,cv\n" + lines("{a},{b},1,0") + "-1,-1,-2,2\n"
    assert read(content, feasible="nonnegative") == [POINTS]


def test_a_comment_is_not_taken_for_a_header_or_for_cocos(read, rank):
    assert rank("# maximize: f1\n" + lines("{b} {a}", TURNED)) == RANKS
    assert read("% instance = 1\n" + lines("{a:g} {b} 2")) == [[[*point, 2] for point in POINTS]]
    assert read(MINIMISED["coco, merged"]() * 2) == [POINTS] * 2
    assert "COCO" in read.warnings


def test_a_second_level_of_numbers_above_floats_is_a_header(read):
    content = "values,values\n0,1\n" + lines("{a},{b}")
    assert read(content) == [POINTS]
    assert read(content, header=False) == [[[0, 1], *POINTS]]
    assert read(content, header=True) == [POINTS]


def test_optunas_constraints_are_read_without_a_warning(read):
    assert (read(MINIMISED["optuna"]()), read.warnings) == ([POINTS], "")
    assert read(MINIMISED["optuna"]().replace("[-1.0]", "[1.0]")) == [[]]


def test_debs_generations_are_pointed_out(read):
    content = "# of objectives = 2\n" + "".join(f"# gen = {k}\n" + lines("{a} {b} {x}") for k in (1, 2))
    assert (read(content), "generations" in read.warnings) == ([POINTS] * 2, True)


@pytest.mark.parametrize("objectives", ["f1,f2", "cost,mass"])
@pytest.mark.parametrize(
    "name",
    [
        "ineq_1",
        "ceq1",
        "con_stress",
        "stress_constraint",
        "g_buckling",
        "max_violation",
        "c1",
        "user_attrs_viol",
        "nlcon1",
    ],
)
def test_what_looks_like_a_constraint_is_asked_about(name, objectives, read):
    content = f"{objectives},{name}\n" + lines("{a},{b},0") + "-1,-1,2\n"
    for options in {}, {"columns": objectives}:
        with pytest.raises(InputError, match=f"{name}.*--feasible"):
            read(content, **options)
        assert read(content, feasible="nonpositive", **options) == [POINTS]
        assert read(content, feasible="all", **options) == [[*POINTS, [-1, -1]]]
    assert read(content, columns="1,2,3")[0][-1] == [-1, -1, 2]


@pytest.mark.parametrize(
    "content",
    [
        "f1,f2,constraints\n" + lines("{a},{b},met") + "-1,-1,broken\n",
        "f1,f2,stress_feasible\n" + lines("{a},{b},True") + "-1,-1,False\n",
        "f1,f2,cv1,cv2\n" + lines("{a},{b},0,0") + "-1,-1,0,2\n",
        f'{{"F": {[*POINTS, [-1, -1]]}, "ineq": {[[0]] * 5 + [[2]]}}}',
    ],
    ids=["words", "a verdict", "beside a total", "json"],
)
def test_no_constraint_is_passed_over(content, read):
    with pytest.raises(InputError, match="--feasible"):
        read(content)
    assert read(content, feasible="all") == [[*POINTS, [-1, -1]]]


def test_names_that_only_resemble_constraints_are_let_be(read):
    assert read("cost,mass,h1,constraint_handling\n" + lines("{a},{b},{x},penalty"), columns="1,2") == [POINTS]
    assert read("c1,c2\n" + lines("{a},{b}")) == read("cv_error,obj_violation\n" + lines("{a},{b}")) == [POINTS]


@pytest.mark.parametrize(
    "above",
    ["# Objectives: cost, gain", "Objectives: cost, gain", "# objectives minimize cost, maximize gain", "# f1, x1"],
)
def test_a_comment_or_a_title_does_not_take_the_place_of_the_header(above, rank):
    assert rank(f"{above}\ncost,gain\n" + lines("{a},{b}", TURNED), "--maximize", "gain") == RANKS
    assert rank.out.startswith("cost,gain,rank")
