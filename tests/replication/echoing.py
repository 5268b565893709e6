"""A toy paper whose jobs only echo their arguments."""

from dataclasses import replace

import moea
from moea.execution import Setting
from moea.execution.probes import timed_front
from moea.replication import PRINTED, Claim, Entry, Findings, Measurement, Protocol, Reading, tally
from tests.replication.toy import printed, toy_paper

NSGA2 = moea.algorithms.get("nsga2")
ZDT1 = Setting(moea.problems.get("zdt1"), 10, 3)


def igd_is_the_generations(record, setting):
    yield Measurement("igd", record["generations"])


def one_second(record, setting):
    yield Measurement("time_s", 1.0)


BASE = Protocol(
    name=PRINTED, settings={"zdt1": ZDT1}, algorithms={"ours": NSGA2}, runs=3, measure=igd_is_the_generations
)


def protocols(request):
    scored = replace(BASE, algorithms={"ours": NSGA2, "rival": moea.algorithms.get("staged-nsga2"), **request.guests})
    return [
        scored,
        replace(scored, runs=2, probe=timed_front, measure=one_second, timed=True),
        replace(scored, name="other", settings={"zdt1": replace(ZDT1, generations=6)}),
        replace(scored, name="experiment", settings={"zdt1": replace(ZDT1, generations=9)}, judged=False),
    ]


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
    protocols=protocols,
    most_runs=3,
    claims=[
        Claim("steady", "Steady.", unless_seed_is(None), protocols=(PRINTED, "other")),
        Claim("fickle", "Fickle.", unless_seed_is(3)),
        Claim("quick", "Quick.", unless_seed_is(1), protocols=(PRINTED, "experiment"), timed=True),
    ],
    best_reading=Reading("other", variants_tried=32),
    findings=lambda evidence: Findings(
        "We found little.", "A headline.", [], {Entry("zdt1", "ours", "igd"): "A remark."}
    ),
)


def echo(job):
    return {"generations": job.arguments["generations"], "F": job.arguments["seed"], "timed": job.timed}
