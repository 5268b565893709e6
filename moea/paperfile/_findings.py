"""What a paper's page says and shows, as far as its file alone decides."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from moea.paperfile._keys import Keys
from moea.paperfile._lead import Lead
from moea.replication import (
    AGREES,
    APART,
    PRINTED,
    TIMES,
    Evidence,
    Findings,
    answer_of,
    cells,
    counted,
    distributions,
    higher_is_better,
    judged_cells,
    median_fronts,
    metric_tables,
    paper_shows,
    record_of,
)
from moea.report import Block, metric_name

FRONT_KEYS = ("name", "caption", "problem", "algorithms", "by", "in", "shows", "claim")


def answer(evidence: Evidence, *claims: str, protocol: str = PRINTED) -> str:
    """The words with which a finding opens, by the verdicts on the `claims` of these names."""
    return answer_of([evidence.outcome(claim, protocol) for claim in claims])


def _record(evidence: Evidence, claims: Sequence[str]) -> str:
    """Of the first of these `claims` that says who beats whom."""
    judges = {claim.name: claim.judge for claim in evidence.paper.claims}
    for lead in (judges[name] for name in claims):
        if isinstance(lead, Lead) and not lead.as_good and (tests := lead.comparisons(evidence, PRINTED)):
            first = next(iter(tests)).first
            verb = "beats" if all(test.decidable for test in tests.values()) else "is ahead of"
            records = []
            for rival in dict.fromkeys(pair.second for pair in tests if pair.first == first):
                family = {pair: test for pair, test in tests.items() if pair[1:] == (first, rival)}
                won, lost = record_of(family)
                is_all = len(family) == len(evidence.cases(lead.experiment or PRINTED))
                cases = f"{len(family)} problem{'s' * (len(family) > 1)}"
                cases = cases if is_all else f"the {cases} claimed"
                records.append(f"{verb} {rival} on {won or 'none'} of {cases}" + f" (behind on {lost})" * bool(lost))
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
        opening = "The numbers do not come back." if n_differing == len(verdicts) else "Not all numbers come back."
    else:
        opening = "The numbers are plausible." if n_agreeing else "The numbers cannot be judged."
    counts = f"{counted(n_agreeing, 'agree')} with our runs and {counted(n_differing, 'differ')}"
    return f"{opening} Of {len(verdicts)} that we could check, {counts}."


@dataclass(frozen=True)
class Page:
    """Called as a paper's `findings`.

    Attributes:
        main: the claims that the finding answers.
        captions: of the printed tables, by metric.
        fronts: figures of median runs.
        python: the paper's own functions of the evidence: finding, on_time, headline, exhibits and remarks.
    """

    main: Sequence[str]
    captions: Mapping[str, str]
    fronts: Sequence[Keys]
    python: Mapping[str, Callable[[Evidence], Any]]

    def __call__(self, evidence: Evidence) -> Findings:
        def own(name: str, otherwise: Any) -> Any:
            return self.python[name](evidence) if name in self.python else otherwise

        blocks = [*self._tables(evidence), *self._fronts(evidence), *own("exhibits", []), *self._runs(evidence)]
        found = own("finding", "") or self._finding(evidence)
        return Findings(found, own("headline", ""), blocks, own("remarks", {}), own("on_time", ""))

    def _finding(self, evidence: Evidence) -> str:
        """If the file does not say what the paper claims, the question is whether its numbers are plausible."""
        opening = (
            answer(evidence, *self.main) if self.main and evidence.paper.prose.claims else _finding_of_numbers(evidence)
        )
        return f"{opening} {_record(evidence, self.main)}".strip()

    def _captions(self, evidence: Evidence) -> dict[str, str]:
        measured = dict.fromkeys(key.metric for key in evidence.samples if key.protocol == PRINTED)
        usual = {
            metric: f"{metric_name(metric)}; {'higher' if higher_is_better(metric) else 'lower'} is better."
            for metric in measured
        }
        captions = self.captions if evidence.paper.is_built_in else usual | dict(self.captions)
        return {metric: caption for metric, caption in captions.items() if metric in measured}

    def _tables(self, evidence: Evidence) -> Iterator[Block]:
        for metric, caption in self._captions(evidence).items():
            yield from metric_tables(evidence, PRINTED, metric, caption)

    def _runs(self, evidence: Evidence) -> Iterator[Block]:
        """Box plots of the indicators that the paper prints."""
        printed = {entry.metric for entry in evidence.paper.published.numbers} - set(TIMES)
        for metric, caption in self._captions(evidence).items():
            if metric in printed and any(evidence.convention(key)[0] for key in evidence.keys(PRINTED, metric)):
                yield distributions(evidence, PRINTED, metric, f"Run by run. {caption}")

    def _fronts(self, evidence: Evidence) -> Iterator[Block]:
        for keys in self.fronts:
            protocol, case, metric = keys.text("in", PRINTED), keys["problem"], keys["by"]
            measured = [key.algorithm for key in evidence.keys(protocol, metric) if key.case == case]
            wanted = [*keys.listed("algorithms"), *evidence.request.guests] if "algorithms" in keys else measured
            if shown := [label for label in wanted if label in measured]:
                caption = keys.text("caption", f"Final fronts on {case}.")
                for claim in (each for each in evidence.paper.claims if each.name == keys.get("claim")):
                    judged_under = protocol if protocol in claim.protocols else PRINTED
                    caption += f" {paper_shows(evidence, keys.text('shows'), claim.name, judged_under, case)}"
                yield median_fronts(
                    evidence, keys["name"], caption, protocol=protocol, case=case, metric=metric, algorithms=shown
                )
