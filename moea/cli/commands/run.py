"""The flags of `moea run`."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command("run")
def _run(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help="A name, or module:name.")],
    algorithm: Annotated[str, typer.Option(metavar="NAME", help="A name, or module:name.")] = "nsga2",
    pop_size: Annotated[int | None, typer.Option(metavar="N", help="[default: 100]")] = None,
    generations: Annotated[int | None, typer.Option(metavar="G", help="[default: 250]")] = None,
    evaluations: Annotated[int | None, typer.Option(metavar="E", help="A budget, in place of generations.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="S", help="[default: drawn, and reported]")] = None,
    normalize: Annotated[
        bool | None,
        typer.Option(
            "--normalize/--no-normalize",
            help="Make the objectives' units irrelevant. [default: yes, except on synthetic test problems]",
        ),
    ] = None,
    eliminate_duplicates: Annotated[
        bool | None,
        typer.Option(
            "--eliminate-duplicates/--no-eliminate-duplicates",
            help="Spend no evaluation on a copy. [default: with whole numbers, except on synthetic test problems]",
        ),
    ] = None,
    initial: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Known designs to start from, such as an earlier front.")
    ] = None,
    jobs: Annotated[int | None, typer.Option(min=1, metavar="N", help="Evaluate on so many processes.")] = None,
    checkpoint: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the run here; resume it, or extend its budget.")
    ] = None,
    progress: Annotated[
        bool | None, typer.Option("--progress/--no-progress", help="[default: on a terminal, for your own problems]")
    ] = None,
    seconds: Annotated[float | None, typer.Option(metavar="T", help="Begin no evaluation after so long.")] = None,
    patience: Annotated[
        int | None, typer.Option(metavar="G", help="Stop after so many generations without improvement.")
    ] = None,
    archive: Annotated[bool, typer.Option("--archive", help="Give the best of all that was evaluated.")] = False,
    log: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Add each evaluation to this CSV, and resume from it.")
    ] = None,
    reuse: Annotated[
        bool, typer.Option("--reuse", help="Take the checkpoint's or the log's values without confirming the problem.")
    ] = False,
    repair: Annotated[
        str | None, typer.Option(metavar="MODULE:NAME", help="A function that repairs points before evaluation.")
    ] = None,
    categorical: Annotated[
        str | None, typer.Option(metavar="A,B", help="Variables without an order, by name or by number from 1.")
    ] = None,
    on_error: Annotated[
        str | None, typer.Option(metavar="raise|rank-last", help="When an evaluation raises. [default: the problem's]")
    ] = None,
    variable_names: Annotated[str | None, typer.Option(metavar="A,B", help="For the CSV and the log.")] = None,
    objective_names: Annotated[str | None, typer.Option(metavar="A,B", help="For the CSV, log and plot.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the CSV here.")] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw the front: .png, .pdf or .svg.")] = None,
) -> None:
    """Optimise one problem, and print its front as CSV."""
    from moea.cli._run import load_declared_problem, run

    run(
        load_declared_problem(problem, repair, categorical, on_error, variable_names, objective_names),
        problem_name=problem,
        algorithm_name=algorithm,
        algorithm_options={"normalize": normalize, "eliminate_duplicates": eliminate_duplicates},
        initial=initial,
        out=out,
        plot=plot,
        progress=progress,
        options={
            "pop_size": pop_size,
            "generations": generations,
            "evaluations": evaluations,
            "seed": seed,
            "jobs": jobs,
            "checkpoint": checkpoint,
            "seconds": seconds,
            "patience": patience,
            "archive": archive,
            "log": log,
            "reuse": reuse,
        },
    )
