"""`moea compare`, `moea tabulate` and `moea export`."""

import contextlib
import functools
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from moea.cli._output import show, tell
from moea.cli._workers import check_workers
from moea.core import InputError

if TYPE_CHECKING:
    from moea.study import Scores


def compare(
    path: Path,
    out: Path,
    jobs: int | None,
    scheduler: str | None,
    reuse: bool,
    force: bool,
    allow_code: bool,
    conventions: str | None,
) -> None:
    from moea import study

    check_workers(jobs, scheduler)
    if reuse and force:
        raise InputError("--reuse takes stored runs and --force refuses them; choose one")
    with _warnings_told():
        specification = study.read_study(path, tell, allow_code, conventions)
        _show(study.run_study(specification, out, jobs, scheduler, reuse=reuse, force=force), out)


def tabulate(path: Path, out: Path, maximize: list[str], minimize: list[str]) -> None:
    from moea import study

    with _warnings_told():
        scores = study.read_scores(path, maximize, minimize, tell)
        study.tabulate(scores, path.name, out)
        _show(scores, out)


def export(store: Path, out: Path) -> None:
    from moea import execution

    tell(f"{execution.export(store, out):,} runs were written; {out / 'index.json'} lists them")


def _show(scores: "Scores", out: Path) -> None:
    for indicator in scores.indicators:
        show(f"{scores.table(indicator)}\n{scores.summary(indicator)}\n\n")
    tell(f"the report is {out / 'index.html'}")


@contextlib.contextmanager
def _warnings_told() -> Iterator[None]:
    """Each once, and without the place in the code."""
    tell_once = functools.cache(tell)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: tell_once(str(message))
        yield
