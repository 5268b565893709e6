"""A toy paper whose jobs only echo their arguments."""

from dataclasses import replace

import moea
from moea.execution import Setting
from moea.execution.probes import final_front, timed_front
from moea.replication import PRINTED, BestFit, CellKey, Claim, Findings, tally
from moea.study import Measurement, Setup, Study
from tests.replication.toy import printed, toy_paper

NSGA2 = moea.algorithms.get("nsga2")
ZDT1 = Setting(moea.problems.get("zdt1"), 10, 3)


def igd_is_the_generations(record, setup):
    yield Measurement("igd", record["generations"])


def one_second(record, setup):
    yield Measurement("time_s", 1.0)


BASE = Setup(
    case="zdt1",
    label="ours",
    algorithm=NSGA2,
    setting=ZDT1,
    runs=3,
    probe=final_front,
    measures=[igd_is_the_generations],
)


def study(name, request):
    algorithms = {"ours": NSGA2, "rival": moea.algorithms.get("staged-nsga2"), **request.extra_algorithms}
    setting = replace(ZDT1, generations={PRINTED: 3, "other": 6, "experiment": 9}[name])
    scored = [replace(BASE, label=label, algorithm=each, setting=setting) for label, each in algorithms.items()]
    timed = [replace(each, runs=2, probe=timed_front, measures=[one_second], timed=True) for each in scored]
    return Study(name, scored + timed if name == PRINTED else scored, request.seed)


def unless_seed_is(seed):
    return lambda evidence, protocol: tally({"zdt1": evidence.request.seed != seed})


PAPER = toy_paper(
    {
        ("zdt1", "ours", "igd"): printed(6.0),
        ("zdt1", "rival", "igd"): printed(3.0),
        ("zdt1", "ours", "time_s"): printed(2.0),
        ("zdt1", "rival", "time_s"): printed(4.0),
        ("zdt1", "absent", "igd"): printed(1.0, 5.0),
    },
    study=study,
    most_runs=3,
    claims=[
        Claim("steady", "Steady.", unless_seed_is(None), protocols=(PRINTED, "other")),
        Claim("fickle", "Fickle.", unless_seed_is(3)),
        Claim("quick", "Quick.", unless_seed_is(1), protocols=(PRINTED, "experiment"), timed=True),
    ],
    best_fit=BestFit(name="other", variants_tried=32),
    findings=lambda evidence: Findings(
        "We found little.", "A headline.", [], {CellKey("zdt1", "ours", "igd"): "A remark."}
    ),
)


def echo(job):
    return {"generations": job.arguments["generations"], "F": job.arguments["seed"], "timed": job.timed}
