"""The runs that a paper needs with each seed, and the evidence that they give."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from moea.execution import Batch, Job, Record, Runner
from moea.execution.probes import WITH_THE_FINAL_FRONT, final_front
from moea.replication._cells import keys_in_doubt, runs_for
from moea.replication._evidence import Evidence
from moea.replication._further_runs import further_trials, with_further_runs
from moea.replication._paper import Paper, Request
from moea.replication._verdicts import recheck_trials
from moea.study import Trial


@dataclass(frozen=True)
class Plan:
    """The runs of one paper.

    Attributes
    ----------
    batches : dict
        The jobs for each seed, with its request and its trials. The paper's own seed comes first.
    replacements : dict
        A run that is timed or followed closely ends with its front too, so it is not made again for that alone.
        These are such jobs, by the key of the job that each of them replaces.
    """

    paper: Paper
    batches: dict[Batch, tuple[Request, list[Trial]]]
    replacements: dict[str, Job]

    @classmethod
    def of(cls, paper: Paper, request: Request) -> "Plan":
        """Return the plan for a request, with its rechecks."""
        by_title = {paper.name: (request, paper.trials(request))}
        for seed in request.rechecks:
            recheck = Request(seed, request.quick, printed=request.printed)
            by_title[f"{paper.name}, seed {seed}"] = (recheck, recheck_trials(paper, recheck))
        replacements = {
            replace(trial.job, function=final_front, timed=False).key: trial.job
            for _, trials in by_title.values()
            for trial in trials
            if trial.job and trial.job.function in WITH_THE_FINAL_FRONT
        }
        batches = {_batch(title, trials, replacements): (own, trials) for title, (own, trials) in by_title.items()}
        return cls(paper, batches, replacements)

    @property
    def request(self) -> Request:
        """The request with the paper's own seed."""
        return next(iter(self.batches.values()))[0]

    def evidence(self, batch: Batch, runner: Runner) -> Evidence:
        """Return the evidence of a batch that the runner has just finished. Cells in doubt get their runs here."""

        def record_of(job: Job) -> Record:
            return runner.record(self.replacements.get(job.key, job))

        request, trials = self.batches[batch]
        evidence = Evidence.measured(self.paper, request, trials, record_of)
        in_doubt = [] if request.quick else keys_in_doubt(evidence)
        if further := further_trials(evidence, {key: runs_for(evidence, key) for key in in_doubt}):
            runner.run_first(_batch(f"{batch.title}, cells in doubt", further, self.replacements))
            return with_further_runs(evidence, in_doubt, further)
        return evidence


def _batch(title: str, trials: Iterable[Trial], replacements: Mapping[str, Job]) -> Batch:
    return Batch(title, [replacements.get(trial.job.key, trial.job) for trial in trials if trial.job])
