"""Describe the files of each known tool. To read another tool's files, add an entry to TOOLS."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from moea.io._roles import Role


@dataclass(frozen=True, kw_only=True)
class Tool:
    """How to recognise and read one tool's files.

    Patterns are regular expressions that ignore case. Every tool that is recognised applies, but only the first `rows`.

    Attributes
    ----------
    mark, within
        The pattern that recognises a file, and the text in which it and the other patterns are sought.
    refusal, remark
        A message that refuses the file, or one that warns about it.
    comment
        The pattern that begins a line of neither data nor names.
    spaced
        Whether only white space separates values, which may then hold commas.
    rows, counts
        The possible layouts of a row, in which x is variables, f objectives, g constraints, n a counter and ...
        anything. `counts` finds how many columns a letter stands for, if that is not one.
    ragged
        Whether a row may end before its ``...``.
    names, variables_first
        Patterns for the names of the columns in each role. With `variables_first`, other columns before the objectives
        are variables, and those after them may be constraints.
    conditions, met
        A pattern with the groups `what` meets a constraint and perhaps `which` that is, and the default condition.
    directions
        A pattern with the groups `what` the directions are and perhaps `which` objective is meant. Without `what`,
        that objective is maximised.
    perhaps_negated
        The layout among `rows` in which a maximised objective may have been negated.
    sets
        What to call the blocks of rows in a message.
    snapshot, seed
        Patterns for a block's count of evaluations, if blocks may be snapshots of a run, and for the run's seed.
    """

    name: str
    mark: str
    within: Literal["comments", "header", "json"] = "comments"
    refusal: str = ""
    remark: str = ""
    comment: str = ""
    spaced: bool = False
    rows: tuple[str, ...] = ()
    counts: Mapping[str, str] = field(default_factory=dict)
    ragged: bool = False
    names: Mapping[Role, str] = field(default_factory=dict)
    variables_first: bool = False
    conditions: str = ""
    met: str = ""
    directions: str = ""
    perhaps_negated: str = ""
    sets: str = ""
    snapshot: str = ""
    seed: str = ""


# The tools' words for what meets a constraint. Bounds follow, and then perhaps a tolerance.
RELATIONS = {
    "LessThanOrEqual": "<=",
    "LessThan": "<",
    "GreaterThanOrEqual": ">=",
    "GreaterThan": ">",
    "Equal": "==",
    "NotEqual": "!=",
    "Between": "between",
    "Outside": "outside",
}
_N = r"\s*=\s*(\d{1,5})"
_DIRECTIONS = r"(?:directions?|senses?|(?P<listed>m(?:ax|in)imi[sz]ed?))"
_COMMENT = rf"#[ \t]*{_DIRECTIONS} *[:=]"

TOOLS = (
    # Before 0.4.0, our files put quotation marks round the name of a maximised objective.
    Tool(
        name="moea",
        mark=r'^(f\d+,|"f\d+",)+(x\d+,)*(x\d+|algorithm,run,feasible)$|,rank,crowding$',
        directions=r'(?:^|,)"(?P<which>\w+)"(?=,.*\b(?:x\d+|feasible|crowding)$)',
    ),
    Tool(
        name="MOEA Framework",
        mark=r"^#\s*NumberOfObjectives\s*=",
        spaced=True,
        rows=("x f g", "f g", "f", "x f"),
        counts={"x": f"NumberOfVariables{_N}", "f": f"NumberOfObjectives{_N}", "g": f"NumberOfConstraints{_N}"},
        conditions=r"Constraint\.(?P<which>\d{1,5})\.Definition\s*=\s*(?:org\.moeaframework[\w.]*\.)?(?P<what>.*)",
        met="Equal(0, 1e-10)",
        directions=r"Objective\.(?P<which>\d+)\.Definition\s*=\s*(?P<what>[\w.$]+)",
        perhaps_negated="f",  # as in the reference sets that it ships
    ),
    Tool(
        name="MOEA Framework before version 5",
        mark=r"^#\s*Objectives\s*=\s*\d+\s*$",
        spaced=True,
        rows=("x f", "f"),
        counts={"x": rf"#\s*Variables{_N}\s*#\s*Objectives", "f": rf"#\s*Objectives{_N}"},
    ),
    Tool(
        name="MOEA Framework or Borg",
        mark=r"^//(\w+\s*=|$)(?s:.*)^#\s*$|^//\s*NFE\s*=",
        comment="//",
        rows=("f f",),  # without a header, more columns may begin with variables
        snapshot=r"//\s*NFE\s*=\s*(\d+)",
        seed=r"//\s*Seed\s*=(.*)",
    ),
    Tool(
        name="Deb's NSGA-II",
        mark=r"#\s*of\s+objectives\s*=\s*\d",
        rows=("f g ...",),
        counts={"f": rf"of\s+objectives{_N}", "g": rf"of\s+constraints{_N}"},
        met=">= 0",
    ),
    Tool(
        name="Deb's NSGA-II", mark=r"^#\s*gen\s*=\s*\d", remark="its sets are generations, and each is taken as a run"
    ),
    Tool(
        name="COCO",
        mark=r"^%\s*(function|f)\s+eval\w*\s*\|(?!\s*\d+\s+objectives)",
        refusal="it is a COCO log of indicator values; the points are in the .adat files",
    ),
    Tool(
        name="COCO",
        mark=r"^%\s*function\s+eval\w*\s*\|",
        comment="%",
        rows=("n f ...",),
        counts={"f": r"\|\s*(\d{1,4})\s+objectives"},
        sets="COCO's instances",
    ),
    Tool(
        name="COCO's merged archive",
        mark=r"\A(?=(?:%.*\n|\s)*?%\s*instance\s*=\s*\d)(?:%(?!.*\|).*|\d+[ \t]+\S+[ \t]+\S.*|\s)*+\Z",
        remark="it is taken as an archive of COCO's, whose first column counts evaluations",
        comment="%",
        rows=("n f f ...",),
        ragged=True,
        sets="COCO's instances",
    ),
    Tool(
        name="Dakota",
        within="header",
        mark=r"^%eval_id$|^%?(obj_fn|response_fn|nln_(in)?eq_con)_\d+$",
        names={
            Role.OBJECTIVE: r"(obj|response)_fn(_\d+)?",
            Role.CONSTRAINT: r"nln_ineq_con_\d+",
            Role.EQUALITY: r"nln_eq_con_\d+",
        },
        variables_first=True,
        met="<= 0",  # its default; other bounds stand in its input file alone
    ),
    Tool(
        name="Optuna",
        within="header",
        mark=r"^system_attrs_constraints",
        names={Role.CONSTRAINT: r"system_attrs_constraints(_.+)?"},
        met="<= 0",
    ),
    Tool(name="Platypus", within="json", mark=r'"nconstrs"', conditions=r'"(?P<what>[<>=!]=?\s*[-+.\de]+)"'),
    Tool(
        name="Octave",
        mark=r"^# name: .*\n# type: (?s:.*)^# name: .*\n# type: ",
        refusal="it holds several Octave variables; save the objectives alone, or with save -v7",
    ),
    Tool(
        name="any JSON",
        within="json",
        mark="",
        directions=rf'"{_DIRECTIONS}"\s*:\s*(?P<what>\[[^\[\]{{}}]*\]|\{{[^\[\]{{}}]*\}}|"[^"]*"|true|false)',
    ),
    Tool(name="any text", mark=f"^{_COMMENT}", comment=_COMMENT, directions=f"^{_COMMENT}(?P<what>.+)"),
    Tool(
        name="any header",
        within="header",
        mark="",
        directions=r"^(?P<which>maximi[sz]e[ _].+|.+[\[(]maximi[sz]ed?[\])])$",
    ),
    # (max) may as well be a statistic, so it is asked about.
    Tool(name="any header", within="header", mark=r"\(max\)$", directions=r"^(?P<which>.+(?P<what>\(max\)))$"),
)
