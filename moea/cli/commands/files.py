"""The flags of `moea rank` and `moea score`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

_Columns = Annotated[str | None, typer.Option(metavar="A,B", help="The objectives, by name or number from 1.")]
_Maximize = Annotated[
    list[str] | None, typer.Option(metavar="A", help="Objectives to maximise, or none, whatever the file says.")
]
_Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="The text encoding, if it is guessed wrong.")]
_Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="'.' or ',', if a file is ambiguous.")]
_Header = Annotated[
    bool | None, typer.Option("--header/--no-header", help="Whether a first row of numbers, such as 0,1, is a header.")
]
_Table = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet, array or JSON key to read.")]
_Runs = Annotated[str | None, typer.Option(metavar="A,B|none", help="The columns that tell runs apart, or snapshot.")]
_Feasible = Annotated[
    str | None, typer.Option(metavar="WHICH", help="Constraint values that are met: nonpositive, nonnegative or all.")
]
_SkipFailed = Annotated[bool, typer.Option("--skip-failed", help="Leave out the rows of failed trials.")]
app = typer.Typer()


@app.command("rank")
def _rank(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    columns: _Columns = None,
    maximize: _Maximize = None,
    encoding: _Encoding = None,
    decimal: _Decimal = None,
    header: _Header = None,
    table: _Table = None,
    runs: _Runs = None,
    feasible: _Feasible = None,
    skip_failed: _SkipFailed = False,
) -> None:
    """Print a result file as CSV, with each row's rank and crowding. FILE - is standard input."""
    from moea.cli._rank import rank
    from moea.cli._result_files import FileFlags

    reading = FileFlags(
        columns=columns,
        maximize=maximize or [],
        encoding=encoding,
        decimal=decimal,
        header=header,
        table=table,
        runs=runs,
        feasible=feasible,
        skip_failed=skip_failed,
    )
    rank(file, reading)


@app.command("score")
def _score(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...")],
    problem: Annotated[str | None, typer.Option(metavar="NAME", help="Measure against its true front.")] = None,
    reference: Annotated[Path | None, typer.Option(metavar="FILE", help="Measure against these points.")] = None,
    indicators: Annotated[
        list[str] | None,
        typer.Option(
            "--indicator",
            metavar="NAME",
            help="A built-in name, module:name, or a table with options as in a study file. [default: all built in]",
        ),
    ] = None,
    conventions: Annotated[
        str | None,
        typer.Option(metavar="LIBRARY", help="Use the reference sets and formulas of platemo, jmetal or pymoo."),
    ] = None,
    style: Annotated[str, typer.Option("--format", metavar="table|csv|json")] = "table",
    normalize: Annotated[
        bool | None,
        typer.Option(
            "--normalize/--no-normalize",
            help="Scale each objective by the reference's range. [default: yes, except for a synthetic --problem]",
        ),
    ] = None,
    columns: _Columns = None,
    maximize: _Maximize = None,
    encoding: _Encoding = None,
    decimal: _Decimal = None,
    header: _Header = None,
    table: _Table = None,
    runs: _Runs = None,
    feasible: _Feasible = None,
    skip_failed: _SkipFailed = False,
    reference_columns: Annotated[str | None, typer.Option(metavar="A,B", help="--columns for the reference.")] = None,
    reference_header: Annotated[
        bool | None, typer.Option("--reference-header/--no-reference-header", help="--header for the reference.")
    ] = None,
    reference_maximize: Annotated[
        list[str] | None, typer.Option(metavar="A", help="--maximize for the reference, if its signs differ.")
    ] = None,
    reference_table: Annotated[str | None, typer.Option(metavar="NAME", help="--table for the reference.")] = None,
) -> None:
    """Print the indicators of each run in result files. FILE - is standard input."""
    from moea.cli._result_files import FileFlags
    from moea.cli._score import ReferenceChoice, score

    reading = FileFlags(
        columns=columns,
        maximize=maximize or [],
        encoding=encoding,
        decimal=decimal,
        header=header,
        table=table,
        runs=runs,
        feasible=feasible,
        skip_failed=skip_failed,
    )
    of_reference = replace(
        reading,
        columns=reference_columns,
        header=reference_header,
        maximize=reference_maximize or [],
        table=reference_table,
        runs="none",
        is_reference=True,
    )
    score(
        files,
        ReferenceChoice(problem, reference, of_reference, conventions),
        indicators or [],
        style,
        reading,
        normalize,
    )
