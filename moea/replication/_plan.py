"""The runs that a paper needs under each seed, and the evidence that they give."""

from dataclasses import dataclass, replace

from moea.execution import Batch, Job, Record, Runner
from moea.execution.probes import WITH_THE_FINAL_FRONT, final_front
from moea.replication._cells import keys_in_doubt
from moea.replication._paper import Evidence, Paper
from moea.replication._protocol import Request, Trial
from moea.replication._verdicts import all_trials, recheck_trials

_SECONDS_TO_DRAW = 8.0  # a paper's page, roughly


@dataclass(frozen=True)
class Plan:
    """`trials` are by the request of each seed, the paper's own first; `batches` are their jobs.

    A run that is timed or followed closely ends with its front too, so it is not made again for that alone.
    `stand_ins` has such jobs, by the key of the one that they spare.
    """

    paper: Paper
    trials: list[tuple[Request, list[Trial]]]
    batches: list[Batch]
    stand_ins: dict[str, Job]

    @classmethod
    def of(cls, paper: Paper, request: Request) -> "Plan":
        again = [Request(seed, request.quick, printed=request.printed) for seed in request.rechecks]
        trials = [(request, all_trials(paper, request)), *((each, recheck_trials(paper, each)) for each in again)]
        stand_ins = {
            replace(trial.job, function=final_front, timed=False).key: trial.job
            for _, own in trials
            for trial in own
            if trial.job.function in WITH_THE_FINAL_FRONT
        }
        batches = [
            Batch(
                paper.name if each is request else f"{paper.name}, seed {each.seed}",
                [stand_ins.get(trial.job.key, trial.job) for trial in own],
                per_evaluation=paper.microseconds and paper.microseconds * 1e-6,
                afterwards=_SECONDS_TO_DRAW,
            )
            for each, own in trials
        ]
        return cls(paper, trials, batches, stand_ins)

    def evidence(self, batch: Batch, runner: Runner) -> Evidence:
        """Of one of its batches, which the `runner` has just finished. Cells in doubt now get their further runs."""

        def record_of(job: Job) -> Record:
            return runner.record(self.stand_ins.get(job.key, job))

        request, trials = self.trials[self.batches.index(batch)]
        evidence = Evidence.measured(self.paper, request, trials, record_of)
        in_doubt = [] if request.quick else keys_in_doubt(evidence)
        if further := evidence.further_trials(in_doubt):
            jobs = [self.stand_ins.get(trial.job.key, trial.job) for trial in further]
            runner.run_first(Batch(f"{batch.title}, cells in doubt", jobs, batch.per_evaluation))
            return evidence.with_further_runs(in_doubt, further)
        return evidence
