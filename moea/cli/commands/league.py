"""The flags of `moea league`."""

from pathlib import Path
from typing import Annotated

import typer

from moea.cli.commands.workers import Jobs, Scheduler

app = typer.Typer()


@app.command("league")
def _league(
    quick: Annotated[bool, typer.Option("--quick", help="A preview from 2 short runs.")] = False,
    seed: Annotated[int, typer.Option(min=0, metavar="S")] = 1,
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("results/league"),
    stores: Annotated[Path | None, typer.Option(metavar="DIR", help="Keep the runs here. [default: in --out]")] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Compare every algorithm, and the papers' ideas, at equal evaluations."""
    from moea.cli._output import show_columns, tell
    from moea.cli._workers import check_workers
    from moea.league import run_league

    check_workers(jobs, scheduler)
    advice = run_league(out, stores or out / "runs", seed, quick, jobs, scheduler)
    rows = [(row.family, row.chosen, str(row.place_when_confirming)) for row in advice.itertuples()]
    show_columns([("family", "first on the choosing half", "its place on the confirming half"), *rows])
    tell(f"the report is {out / 'index.html'}")
