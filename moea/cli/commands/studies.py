"""The flags of `moea compare`, `moea tabulate` and `moea export`."""

from pathlib import Path
from typing import Annotated

import typer

from moea.cli.commands.workers import Jobs, Scheduler

app = typer.Typer()


@app.command("compare")
def _compare(
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="[default: results/STUDY]")] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    reuse: Annotated[bool, typer.Option("--reuse", help="Accept stored runs that other code made.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Make stored runs again.")] = False,
    allow_code: Annotated[
        bool, typer.Option("--allow-code", help="Let the file name any installed code, not only modules beside it.")
    ] = False,
    conventions: Annotated[
        str | None, typer.Option(metavar="LIBRARY", help="platemo, jmetal, pymoo or none. [default: the file's own]")
    ] = None,
) -> None:
    """Compare algorithms on problems, with statistics and a report."""
    from moea.cli._studies import compare

    compare(study, out or Path("results", study.stem), jobs, scheduler, reuse, force, allow_code, conventions)


@app.command("tabulate")
def _tabulate(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A study's results.csv, or jMetal's summary.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="[default: results/FILE-tables]")] = None,
    maximize: Annotated[list[str] | None, typer.Option(metavar="INDICATOR", help="Higher is better.")] = None,
    minimize: Annotated[list[str] | None, typer.Option(metavar="INDICATOR", help="Lower is better.")] = None,
) -> None:
    """Make tables and plots of scores that are already computed."""
    from moea.cli._studies import tabulate

    tabulate(file, out or Path("results", f"{file.stem}-tables"), maximize or [], minimize or [])


@app.command("export")
def _export(
    store: Annotated[Path, typer.Argument(metavar="STORE", help="A runs.sqlite, or its folder.")],
    out: Annotated[Path, typer.Option(metavar="DIR")],
) -> None:
    """Write every run of a store as a CSV file."""
    from moea.cli._studies import export

    export(store, out)
