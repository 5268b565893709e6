"""The flags of `moea replicate`."""

from pathlib import Path
from typing import Annotated

import typer

from moea.cli.commands.workers import Jobs, Scheduler

app = typer.Typer()


@app.command("replicate")
def _replicate(
    papers: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PAPER]...",
            help="A built-in paper, a PAPER.toml, or a printed table. By default, all built-in papers.",
        ),
    ] = None,
    runs: Annotated[
        int | None, typer.Option(min=1, metavar="R", help="For a table: the runs behind each number.")
    ] = None,
    evaluations: Annotated[
        int | None, typer.Option(min=1, metavar="E", help="For a table: the budget of a run.")
    ] = None,
    pop_size: Annotated[
        int | None, typer.Option(min=2, metavar="N", help="For a table: the population. [default: 100]")
    ] = None,
    indicator: Annotated[
        str | None, typer.Option(metavar="NAME", help="For a table: its indicator, or the one of several to check.")
    ] = None,
    conventions: Annotated[
        str | None,
        typer.Option(metavar="LIBRARY", help="platemo, jmetal, pymoo or none. [default: found out from the numbers]"),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="A preview from 2 runs.")] = False,
    printed: Annotated[
        bool, typer.Option("--printed", help="Without diagnoses; the four source papers, if none is named.")
    ] = False,
    seed: Annotated[int | None, typer.Option(min=0, metavar="S", help="[default: the file's own, or 1]")] = None,
    rechecks: Annotated[
        list[int] | None,
        typer.Option(
            "--recheck", min=0, metavar="SEED", help="Judge the claims again with this seed, and mark what changes."
        ),
    ] = None,
    extra_algorithms: Annotated[
        list[str] | None, typer.Option("--with", metavar="MODULE:NAME", help="Add your own algorithm or part.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Other papers there stay. [default: figures for the whole replication, preview with --quick, "
            "results/printed with --printed, results/PAPER for one file, else results/replication]",
        ),
    ] = None,
    against: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Compare the numbers with this report. [default: the committed one]"),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    allow_code: Annotated[
        bool, typer.Option("--allow-code", help="Let a paper file run the code that it names as module:name.")
    ] = False,
) -> None:
    """Run a paper's experiments again, or those behind a printed table, and judge the numbers and the claims."""
    from moea.cli._replicate import is_a_file, replicate

    if quick or printed:
        usual = "preview" if quick else "results/printed"
    elif papers and len(papers) == 1 and is_a_file(papers[0]):
        usual = f"results/{Path(papers[0]).stem}"
    else:  # only the whole replication replaces the committed report, unless the user asks
        usual = "results/replication" if papers or extra_algorithms else "figures"
    replicate(
        papers or [],
        table_flags={"runs": runs, "evaluations": evaluations, "pop_size": pop_size, "indicator": indicator},
        conventions=conventions,
        quick=quick,
        printed=printed,
        seed=seed,
        rechecks=rechecks or [],
        extra_algorithms=extra_algorithms or [],
        out=out or Path(usual),
        against=against,
        jobs=jobs,
        scheduler=scheduler,
        allow_code=allow_code,
    )
