"""The same five feasible points, as each tool and format has them."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import scipy.io

POINTS = [[0.0, 1.0], [0.25, 0.5], [0.5, 0.3], [0.75, 0.6], [1.0, 0.0]]
RANKS = [0, 0, 0, 1, 0]
F = np.array(POINTS)
TURNED = (F * [1, -1]).tolist()  # with the second objective maximised


def lines(row, points=POINTS):
    """A line for each point, whose objectives are {a} and {b}. {x} would change the ranks, and {n} counts."""
    return "".join(row.format(a=a, b=b, x=(9 - n) / 10, n=n) + "\n" for n, (a, b) in enumerate(points, start=1))


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue()


def sheet(text):
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append(
            [float(cell) if cell[-1:].isdigit() and cell[0] in "-01" else cell for cell in line.split(",")]
        )
    return written(book.save)


def framework(body, second="Minimize", constraints=("LessThanOrEqual(0.0,1.0E-10)",), n_var=1):
    header = ["Version=5", "Problem=Truss", f"NumberOfVariables={n_var}", "NumberOfObjectives=2"]
    header.append(f"NumberOfConstraints={len(constraints)}")
    header += [f"Variable.{k + 1}.Definition=RealVariable(0.0,1.0)" for k in range(n_var)]
    header += ["Objective.1.Definition=Minimize", f"Objective.2.Definition={second}"]
    header += [f"Constraint.{k}.Definition={definition}" for k, definition in enumerate(constraints, start=1)]
    return "".join(f"# {line}\n" for line in header) + body


def bounded(definition, met, broken):
    return framework(lines(f"{{x}} {{a}} {{b}} {met}") + f"0.5 -1 -1 {broken}\n#\n", constraints=[definition])


def platypus(points, directions=("MINIMIZE", "MINIMIZE"), condition="<=0", met=-1, broken=2):
    result = [{"variables": [0.5], "objectives": point, "constraints": [met]} for point in points]
    result.append({"variables": [0.5], "objectives": [-1, -1], "constraints": [broken]})
    problem = {"nvars": 1, "nobjs": 2, "nconstrs": 1, "directions": directions, "constraints": [condition]}
    return json.dumps({"algorithm": {"name": "NSGAII", "nfe": 6}, "problem": problem, "result": result})


def levels(*columns, index=None):
    """A frame whose columns are the objectives, a variable, and the trial's state."""
    cells = [[a, b, (8 - n) / 10, "COMPLETE"][: len(columns)] for n, (a, b) in enumerate(POINTS)]
    return pd.DataFrame(cells, columns=pd.MultiIndex.from_tuples(columns)).rename_axis(index)


OPTUNA = ("values", 0), ("values", 1), ("params", "depth"), ("state", "")
FEASIBLE = lines("{x} {a} {b} -1.0") + "0.5 -1 -1 2.0\n#\n"
EARLY = "//ElapsedTime=0.1\n//NFE=50\n0.5 -3 -3 -1.0\n#\n"
OLD_HEADER = "# Problem = Truss\n# Variables = 1\n# Objectives = 2\n"
DAKOTA = "%eval_id interface depth obj_fn_1 obj_fn_2 nln_ineq_con_1\n" + lines("{n} NO_ID {x} {a} {b} -2")
DAKOTA += "6 NO_ID 0.5 -1 -1 3\n"
COCO = lines("{n}\t{a:e}\t{b:e}\t{x}\t")

MINIMISED = {
    "plain": lambda: lines("{a} {b}"),
    "moea": lambda: "f1,f2,x1\n" + lines("{a},{b},{x}"),
    "moea, with a violation": lambda: "f1,f2,x1,violation\n" + lines("{a},{b},{x},0") + "-1,-1,0,2\n",
    "every name in quotes": lambda: '"f1","f2","x1"\n' + lines("{a},{b},{x}"),
    "some names in quotes": lambda: '"cost","mass",x1\n' + lines("{a},{b},{x}"),
    "lists": lambda: lines("[{a}, {b}]"),
    "json": lambda: json.dumps(POINTS),
    "json with reference directions": lambda: json.dumps({"F": POINTS, "directions": [[0, 1], [1, 0]]}),
    "npz": lambda: written(np.savez, F=F),
    "mat": lambda: written(scipy.io.savemat, {"PopObj": F}),
    "deb": lambda: "# of objectives = 2, # of constraints = 1\n" + lines("{a} {b} 1 {x} 0 1 9") + "-1 -1 -2 0 -2 2 9\n",
    "framework": lambda: framework(FEASIBLE),
    "framework, snapshots": lambda: framework(EARLY + "//NFE=100\n" + FEASIBLE),
    "framework, one snapshot": lambda: framework("//NFE=100\n" + FEASIBLE),
    "framework, an empty snapshot": lambda: framework("//NFE=50\n#\n//NFE=100\n" + FEASIBLE),
    "framework, no variables": lambda: framework(lines("{a} {b} -1.0") + "-1 -1 2.0\n#\n", n_var=2),
    "framework, the header reversed": lambda: (
        "".join(framework("", constraints=["LessThan(0.0)", "GreaterThan(0.0)"]).splitlines(True)[::-1])
        + lines("{x} {a} {b} -1 1")
        + "0 -1 -1 -1 -1\n#\n"
    ),
    "framework, a constraint undefined": lambda: framework(lines("{x} {a} {b} -1 0") + "0 -1 -1 -1 -3\n#\n").replace(
        "Constraints=1", "Constraints=2"
    ),
    "framework, a full class name": lambda: bounded("org.moeaframework.core.constraint.LessThan(0.0)", -1.0, 1.0),
    "framework, counts below": lambda: framework("0 -3 -3 -1\n//NFE=50\n#\n" + FEASIBLE.replace("#", "//NFE=99\n#")),
    "framework, objectives alone": lambda: framework(lines("{a} {b}")),
    "framework, a permutation": lambda: framework(lines("2,0,1,3 {a} {b} -1.0") + "0,1,2,3 -1 -1 2.0\n#\n"),
    "framework, bits and words": lambda: framework(lines("0110 rO0AB= - {a} {b}") + "#\n", constraints=[], n_var=3),
    "framework, a long header": lambda: framework(lines("0 " * 300 + "{a} {b} -1") + "0 " * 302 + "1\n#\n", n_var=300),
    "framework, at least": lambda: bounded("GreaterThanOrEqual(2.0,1.0E-10)", 2.0, 1.0),
    "framework, at most": lambda: bounded('LessThanOrEqual("stress_2",5.0,0.1)', 5.05, 5.2),
    "framework, less": lambda: bounded("LessThan(0.0,1.0E-10)", -1.0, 0.0),
    "framework, greater": lambda: bounded("GreaterThan(0.0,1.0E-10)", 1.0, 0.0),
    "framework, equal": lambda: bounded("Equal(0.0,1.0E-10)", 1e-12, -1e-6),
    "framework, not equal": lambda: bounded("NotEqual(0.0,1.0E-10)", 1.0, 0.0),
    "framework, between": lambda: bounded("Between(-1.0,1.0,1.0E-10)", 1.0, -2.0),
    "framework, outside": lambda: bounded("Outside(-1.0,1.0,1.0E-10)", 2.0, -1.0),
    "old framework": lambda: OLD_HEADER + lines("{x} {a} {b}") + "#\n",
    "old framework, snapshots": lambda: OLD_HEADER + "//NFE=5\n0 -3 -3\n#\n//NFE=9\n" + lines("{x} {a} {b}") + "#\n",
    "snapshots without a header": lambda: "//NFE=5\n-3 -3\n#\n//NFE=9\n//SBX=0.5\n" + lines("{a} {b}") + "#\n",
    "platypus": lambda: platypus(POINTS),
    "platypus, at least": lambda: platypus(POINTS, condition=">=-0.5", met=0, broken=-1),
    "dakota": lambda: DAKOTA,
    "dakota, an equality": lambda: DAKOTA.replace("ineq", "eq").replace("-2\n", "1e-9\n").replace(" 3\n", " -3\n"),
    "dakota, a variable named h1": lambda: DAKOTA.replace("depth", "h1"),
    "dakota, responses": lambda: "%eval_id depth response_fn_1 response_fn_2\n" + lines("{n} {x} {a} {b}"),
    "dakota, header alone": lambda: "%w obj_fn_1 obj_fn_2 nln_ineq_con_1\n" + lines("{x} {a} {b} 0") + "0 -1 -1 3\n",
    "dakota, a space after the %": lambda: DAKOTA.replace("%", "% "),
    "dakota, in a workbook": lambda: sheet(DAKOTA.replace(" ", ",")),
    "coco": lambda: "% instance = 1\n% function evaluation | 2 objectives | 1 variables\n" + COCO,
    "coco, numbered": lambda: "% instance = 1\n% function eval_number | 2 objectives | 1 variables\n" + COCO,
    "coco, merged": lambda: "% instance = 1\n%\n" + COCO,
    "coco, merged, bare extremes": lambda: "% instance = 1\n%\n0\t0.0\t1.0\n" + COCO.partition("\n")[2],
    "a comment that maximises nothing": lambda: "# maximize: none\n" + lines("{a} {b}"),
    "optuna": lambda: "values_0,values_1,system_attrs_constraints\n" + lines("{a},{b},[-1.0]") + "-1,-1,[2.0]\n",
    "optuna, tuples": lambda: (
        "values_0,values_1,user_attrs_constraint,system_attrs_constraints\n"
        + lines('{a},{b},"(-1.0,)","(-1.0,)"')
        + '-1,-1,"(2.0,)","(2.0,)"\n'
    ),
    "optuna, in a workbook": lambda: sheet(MINIMISED["optuna"]()),
    "two levels": lambda: levels(*OPTUNA).to_csv(),
    "two levels, no index": lambda: levels(*OPTUNA).to_csv(index=False),
    "two levels, a named index": lambda: levels(*OPTUNA, index="number").to_csv(),
    "two levels, reversed": lambda: levels(*OPTUNA).iloc[:, ::-1].to_csv(),
    "two levels of words": lambda: levels(("values", "cost"), ("values", "mass"), ("params", "depth")).to_csv(),
    "two levels, terse": lambda: levels(("F", "cost"), ("F", "mass"), ("X", "depth")).to_csv(index=False),
    "two levels, in a workbook": lambda: written(levels(*OPTUNA).to_excel),
    "two levels, with constraints": lambda: (
        "values,values,system_attrs\n0,1,constraints\n" + lines("{a},{b},[-1.0]") + "-1,-1,[2.0]\n"
    ),
    "three levels": lambda: levels(*(("study", *column) for column in OPTUNA)).to_csv(),
    "three levels, the last of units": lambda: levels(("values", 0, "s"), ("values", 1, "g"), ("x", 1, "m")).to_csv(),
    "units": lambda: "f1,f2,x1\nUSD,t,cm\n" + lines("{a},{b},{x}"),
    "units, a dash": lambda: "cost,mass\n-,kg\n" + lines("{a},{b}"),
    "units, only dashes": lambda: "f1,f2,x1\n-,-,-\n" + lines("{a},{b},{x}"),
    "units, a one": lambda: "cost,speed\n1,m/s\n" + lines("{a},{b}"),
    "units, a blank": lambda: "name,cost,stress,x1\n,,N/mm²,°\n" + lines("d{n},{a},{b},{x}"),
    "units, in brackets": lambda: "f1,f2,x1\n[-],[kg],(mm)\n" + lines("{a},{b},{x}"),
    "units, unheard of": lambda: "cost,mass,x1\nducats,stone,ell\n" + lines("{a},{b},{x}"),
    "units, n/a": lambda: "f1,f2,x1\nn/a,kg,mm\n" + lines("{a},{b},{x}"),
    "units, a dash and a word": lambda: "cost,mass\n-,stone\n" + lines("{a},{b}"),
    "units, unheard of, beside f1": lambda: "f1,f2,depth\nducats,stone,ell\n" + lines("{a},{b},{x}"),
    "units, under descriptions": lambda: "f1,f2,x1\ncost,mass,depth\nEUR,kg,mm\n" + lines("{a},{b},{x}"),
    "units, under a title": lambda: "Designs,,\nf1,f2,x1\nEUR,kg,mm\n" + lines("{a},{b},{x}"),
    "units, in comments": lambda: "# f1 f2 x1\n# EUR kg mm\n" + lines("{a} {b} {x}"),
    "units, in a workbook": lambda: sheet("f1,f2,x1\nEUR,-,mm\n" + lines("{a},{b},{x}")),
}

OWN = 'f1,"f2",x1\n' + lines("{a},{b},{x}", TURNED)
MAXIMISED = {
    "own": lambda: OWN,
    "own, with many variables": lambda: (
        'f1,"f2"' + "".join(f",x{k}" for k in range(1, 2001)) + "\n" + lines("{a},{b}" + ",0" * 2000, TURNED)
    ),
    "framework, maximised": lambda: framework(lines("{x} {a} {b} -1.0", TURNED) + "0.5 -1 9 2.0\n#\n", "Maximize"),
    "framework, named": lambda: framework(lines("{x} {a} {b} -1.0", TURNED) + "#\n", 'Maximize("gain")'),
    "platypus, maximised": lambda: platypus(TURNED, ["MINIMIZE", "MAXIMIZE"]),
    "json, directions": lambda: json.dumps({"directions": ["minimize", "maximize"], "F": TURNED}, indent=1),
    "json, directions by name": lambda: json.dumps(
        {"directions": {"gain": "max", "cost": "min"}, "trials": [{"cost": a, "gain": b} for a, b in TURNED]}
    ),
    "json, truth values": lambda: json.dumps({"F": TURNED, "maximize": [False, True]}),
    "npz, truth values": lambda: written(np.savez, F=TURNED, maximize=[False, True]),
    "a comment": lambda: "# maximize: gain\ncost,gain\n" + lines("{a},{b}", TURNED),
    "a comment, and no header": lambda: "# maximize: f2\n" + lines("{a} {b}", TURNED),
    "a name": lambda: "cost,gain [maximize]\n" + lines("{a},{b}", TURNED),
    "a name that begins so": lambda: "minimize_cost,maximize_gain\n" + lines("{a},{b}", TURNED),
    "a row of directions": lambda: "cost,gain\nminimise,maximise\n" + lines("{a},{b}", TURNED),
}
