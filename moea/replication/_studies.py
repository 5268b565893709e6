"""Builds the study of each of a paper's protocols, with the builder that builds any other study."""

import dataclasses
from collections.abc import Sequence
from dataclasses import replace

from moea.algorithms import Algorithm
from moea.core import InputError, Problem, is_built_in, match
from moea.execution.probes import final_front
from moea.indicators import INDICATORS, Scorer
from moea.problems import Benchmark
from moea.replication._designs import chosen, designs_of
from moea.replication._paper import PRINTED, Request
from moea.replication._specification import PaperSpecification
from moea.study import IndicatorEntry, Pairing, Setup, Source, Study, StudyBuilder, within


class PaperStudies:
    """The studies of one paper file. All of them are built, and so checked, when this is made.

    Attributes
    ----------
    in_full : dict
        The study of each protocol by its name, with all its runs and without any extra algorithm.
    aliases : dict
        For each protocol, the built-in indicators by the labels under which the paper's table prints them.
    """

    def __init__(self, specification: PaperSpecification, source: Source) -> None:
        self._source = source
        self._builder = StudyBuilder(specification, source, may_pool=False)  # our runs must not set a paper's reference
        self._designs = designs_of(specification)
        self._previewed = chosen("problem", specification.preview, (entry.label for entry in specification.problems))
        self.aliases: dict[str, dict[str, str]] = {name: {} for name in self._designs}
        self.in_full = {PRINTED: self._checked(PRINTED)}
        if not self.in_full[PRINTED].setups:
            raise InputError("nothing is left to run")
        for name in list(self._designs)[1:]:
            with within(f"diagnosis {name}" if name in specification.diagnoses else f"experiment {name}"):
                self.in_full[name] = self._checked(name)

    def study(self, name: str, request: Request) -> Study:
        """Return a protocol's study. A preview has fewer runs, and only the file's `preview` problems if it has any."""
        study = self._built(name, request) if request.extra_algorithms else self.in_full[name]
        runs = request.runs(self._designs[name].specification.runs)
        setups = [
            replace(setup, runs=min(setup.runs, runs))
            for setup in study.setups
            if not (request.quick and self._previewed) or setup.case in self._previewed
        ]
        return replace(study, setups=setups, seed=request.seed)

    def pairings(self, name: str) -> list[Pairing]:
        """Return the entries behind each setup of a protocol's study in full."""
        return self._designs[name].pairings({}, self._source)

    def _checked(self, name: str) -> Study:
        study = self._built(name, Request(1))
        algorithms = [setup.algorithm for setup in study.setups if isinstance(setup.algorithm, Algorithm)]
        known = dict.fromkeys(field.name for algorithm in algorithms for field in dataclasses.fields(algorithm))
        for option in self._designs[name].new_options:
            match("option of these algorithms", option, known)
        return study

    def _built(self, name: str, request: Request) -> Study:
        design = self._designs[name]
        pairings = [
            replace(pairing, indicators=_without_aliases(pairing.indicators, self.aliases[name]))
            for pairing in design.pairings(request.extra_algorithms, self._source)
        ]
        fixed = [_on_instance(pairing, 1) if _is_drawn(pairing) else pairing for pairing in pairings]
        study = self._builder.study(name, fixed, design.specification.runs)
        return replace(study, setups=list(map(self._completed, study.setups, pairings)))

    def _completed(self, setup: Setup, pairing: Pairing) -> Setup:
        def instance(seed: int) -> tuple[Problem, list[Scorer]]:
            drawn = _on_instance(pairing, seed)
            return self._builder.problem(drawn.problem), self._builder.scorers(drawn)

        if self._source.package or _final_front_suffices(setup):
            setup = replace(setup, probe=final_front)
        return replace(setup, instance=instance) if _is_drawn(pairing) else setup


def _without_aliases(entries: Sequence[IndicatorEntry], aliases: dict[str, str]) -> list[IndicatorEntry]:
    """Move the labels of built-in indicators to `aliases`, so that their scores are reported under their own names.

    An indicator that is listed twice keeps its labels, which tell the two apart.
    """
    names = [str(entry.name).lower() for entry in entries]
    renamed = []
    for name, entry in zip(names, entries, strict=True):
        if entry.label and name in INDICATORS and names.count(name) == 1:
            aliases[entry.label] = name
            entry = entry.model_copy(update={"label": None})
        renamed.append(entry)
    return renamed


def _is_drawn(pairing: Pairing) -> bool:
    """Return whether the problem is a random instance that the paper does not give, so that each run draws its own."""
    return pairing.problem.options.get("instance") == "unknown"


def _on_instance(pairing: Pairing, seed: int) -> Pairing:
    return replace(pairing, problem=pairing.problem.changed({"instance": seed}))


def _final_front_suffices(setup: Setup) -> bool:
    """Other runs need a study's fuller record, which seeds a user's code and notes whether a front is feasible."""
    problem = setup.problem
    is_unconstrained = isinstance(problem, Benchmark) and problem.constraints(problem.lower[None]) is None
    return is_unconstrained and isinstance(setup.algorithm, Algorithm) and is_built_in(setup.algorithm)
