"""The keys of a study file, which are also the arguments of `moea.compare`."""

from typing import Annotated

from pydantic import Field

from moea.core import whole_number
from moea.study._entries import AlgorithmEntry, ProblemEntry, RunKeys, labelled
from moea.study._indicator_entries import IndicatorList
from moea.study._validation import Count, Flag, checked
from moea.study.conventions import checked_name


class StudySpecification(RunKeys):
    """What to compare, as docs/studies.md explains. Nothing that it names has been loaded yet."""

    problems: Annotated[list[ProblemEntry], checked(labelled)] = Field(default=[], validate_default=True)
    algorithms: Annotated[list[AlgorithmEntry], checked(labelled)] = Field(default=[], validate_default=True)
    indicators: IndicatorList = Field(default=["igd", "hypervolume"], validate_default=True)
    runs: Count = 20
    seed: Annotated[int, checked(whole_number, 0)] = 1
    normalize: Flag | None = None
    conventions: Annotated[str, checked(checked_name)] | None = None
