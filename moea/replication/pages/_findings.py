"""What a paper's page says and shows, as far as its file alone decides."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from moea.replication._cells import cells, judged_cells
from moea.replication._comparison_claims import ComparisonClaim
from moea.replication._evidence import Evidence
from moea.replication._judgements import NOT_SETTLED, answer_of, counted, plural, wins_and_losses
from moea.replication._keys import TIMES
from moea.replication._paper import PRINTED, Findings
from moea.replication._rule import AGREES, APART
from moea.replication._specification import FrontEntry
from moea.replication.pages._comparisons import paper_shows, rests_on_a_reconstruction
from moea.replication.pages._conventions import opening_of
from moea.replication.pages._exhibits import distributions, median_fronts, metric_tables
from moea.report import Block, metric_name


def _answer(evidence: Evidence) -> str:
    """Return the words with which a finding opens, from the verdicts on the main claims as printed."""
    claims = evidence.paper.main_claims
    is_reconstructed = any(rests_on_a_reconstruction(evidence, claim) for claim in claims)
    return answer_of([claim.judge(evidence, PRINTED) for claim in claims], is_reconstructed)


def _who_wins(evidence: Evidence) -> str:
    """Return a sentence on the first main claim that says which algorithm is better."""
    for lead in (claim.judge for claim in evidence.paper.main_claims):
        if isinstance(lead, ComparisonClaim) and not lead.as_good and (tests := lead.comparisons(evidence, PRINTED)):
            first = next(iter(tests)).first
            verb = "beats" if all(test.decidable for test in tests.values()) else "is ahead of"
            records = []
            for rival in dict.fromkeys(pair.second for pair in tests if pair.first == first):
                family = {pair: test for pair, test in tests.items() if pair[1:] == (first, rival)}
                won, lost = wins_and_losses(family)
                is_all = len(family) == len(evidence.cases(lead.experiment or PRINTED))
                cases = plural(len(family), "problem")
                cases = cases if is_all else f"the {cases} claimed"
                behind = f" (behind on {lost})" if lost else ""
                records.append(f"{verb} {rival} on {won or 'none'} of {cases}{behind}")
            return f"{first} {', and '.join(records)}."
    return ""


def _finding_of_numbers(evidence: Evidence) -> str:
    verdicts = judged_cells(evidence, PRINTED).verdict
    n_differing, n_agreeing = int(verdicts.isin(APART).sum()), int((verdicts == AGREES).sum())
    table = cells(evidence)
    n_flagged = int(((table.protocol == PRINTED) & (table.flag != "")).sum())
    if n_flagged:
        opening = f"{n_flagged} of the numbers cannot be right."
    elif n_differing:
        opening = "No number is reproduced." if n_differing == len(verdicts) else "Not all numbers are reproduced."
    else:
        opening = "The numbers are plausible." if n_agreeing else "The numbers cannot be judged."
    counts = f"{counted(n_agreeing, 'agree')} with our runs and {counted(n_differing, 'differ')}"
    return f"{opening} Of {len(verdicts)} that we could check, {counts}."


@dataclass(frozen=True)
class FindingsWriter:
    """Called with the evidence, it returns the paper's findings.

    Attributes
    ----------
    captions : mapping
        The captions of the printed tables, by metric.
    fronts : sequence of FrontEntry
        The figures of median runs.
    python : mapping
        A built-in paper's own functions of the evidence: finding, on_time, explanation, headline, exhibits and
        remarks. Its finding is only the evidence, which follows the answer.
    """

    captions: Mapping[str, str]
    fronts: Sequence[FrontEntry]
    python: Mapping[str, Callable[[Evidence], Any]]

    def __call__(self, evidence: Evidence) -> Findings:
        def own(name: str, otherwise: Any) -> Any:
            return self.python[name](evidence) if name in self.python else otherwise

        blocks = [*self._tables(evidence), *self._fronts(evidence), *own("exhibits", []), *self._runs(evidence)]
        found = self._finding(evidence, own("finding", ""))
        explanation = "" if evidence.request.printed else own("explanation", "")
        return Findings(found, own("headline", ""), blocks, own("remarks", {}), own("on_time", ""), explanation)

    def _finding(self, evidence: Evidence, support: str) -> str:
        """If the file does not say what the paper claims, the question is whether its numbers are plausible."""
        paper = evidence.paper
        answer = _answer(evidence) if paper.main_claims and paper.says else _finding_of_numbers(evidence)
        if not support:
            support = _who_wins(evidence)
            if answer == NOT_SETTLED:
                support += " That rests on a reconstructed algorithm, which is no evidence against the paper."
        return " ".join(part.strip() for part in (opening_of(paper), answer, support) if part)

    def _captions(self, evidence: Evidence) -> dict[str, str]:
        measured = dict.fromkeys(key.metric for key in evidence.samples if key.protocol == PRINTED)
        better = {metric: "higher" if evidence.paper.higher_is_better(metric) else "lower" for metric in measured}
        usual = {metric: f"{metric_name(metric)}; {better[metric]} is better." for metric in measured}
        captions = self.captions if evidence.paper.is_built_in else usual | dict(self.captions)
        return {metric: caption for metric, caption in captions.items() if metric in measured}

    def _tables(self, evidence: Evidence) -> Iterator[Block]:
        for metric, caption in self._captions(evidence).items():
            yield from metric_tables(evidence, PRINTED, metric, caption)

    def _runs(self, evidence: Evidence) -> Iterator[Block]:
        """Yield box plots of the indicators that the paper prints."""
        printed = {entry.metric for entry in evidence.paper.published.numbers} - set(TIMES)
        for metric, caption in self._captions(evidence).items():
            if metric in printed and any(evidence.scored_by(key) for key in evidence.keys(PRINTED, metric)):
                yield distributions(evidence, PRINTED, metric, f"Run by run. {caption}")

    def _fronts(self, evidence: Evidence) -> Iterator[Block]:
        for entry in self.fronts:
            protocol, case, metric = entry.in_, entry.problem, entry.by
            measured = [key.algorithm for key in evidence.keys(protocol, metric) if key.case == case]
            wanted = [*entry.algorithms, *evidence.request.extra_algorithms] if entry.algorithms else measured
            if shown := [label for label in wanted if label in measured]:
                caption, comparison = entry.caption or f"Final fronts on {case}.", ""
                for claim in (each for each in evidence.paper.claims if each.name == entry.claim):
                    judged_under = protocol if protocol in claim.protocols else PRINTED
                    comparison = paper_shows(evidence, entry.shows, claim.name, judged_under, case)
                figure = median_fronts(
                    evidence, entry.name, caption, protocol=protocol, case=case, metric=metric, algorithms=shown
                )
                yield replace(figure, comparison=comparison)
