"""The command line. Each command imports what it needs, so that `moea --help` answers at once."""

import atexit
import functools
import gc
import os
import sys
from collections.abc import Callable
from typing import Annotated

import typer

import moea
from moea.cli.commands import files, league, replicate, run, studies

__all__ = ["main"]

_app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for _commands in (replicate, league, studies, run, files):
    _app.add_typer(_commands.app)


@_app.callback(invoke_without_command=True)
def _moea(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False
) -> None:
    """Multi-objective evolutionary algorithms, and replications of the papers that describe them."""
    if context.invoked_subcommand is None:
        print(f"moea {moea.__version__}" if version else context.get_help())


@_app.command("list")
def _list() -> None:
    """Name every problem, algorithm, part, indicator and paper."""
    from moea.cli._listing import show_everything

    show_everything()


def main(arguments: list[str] | None = None) -> int:
    """Run a `moea` command in this process.

    Parameters
    ----------
    arguments
        The command and its flags, such as ``["run", "zdt1", "--seed", "1"]``. The default is ``sys.argv[1:]``.

    Returns
    -------
    int
        The exit status: 0 for success, 1 if the work failed, 2 for bad input, and 130 after Ctrl-C.
    """
    if arguments is None:
        _reduce_garbage_collection()
    try:
        status = _command()(arguments, prog_name="moea", standalone_mode=False)
        sys.stdout.flush()
        return _fail("interrupted; finished runs are kept", 130) if status == 130 else status or 0
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except MemoryError as error:
        return _fail(f"not enough memory: {str(error) or 'choose a smaller population, problem or file'}", 1)
    except Exception as error:
        if hasattr(error, "format_message"):  # a usage error; typer does not export their base class
            return _fail(error.format_message(), 2)
        from moea.cli._output import Interrupted
        from moea.core import InputError, RunError  # only now, since it loads numba

        if isinstance(error, Interrupted):
            return _fail(error, 130)
        if not isinstance(error, InputError | RunError | OSError):
            raise
        return _fail(error, 2 if isinstance(error, InputError) else 1)


@functools.cache
def _command() -> Callable[..., int | None]:
    """Return the click command, which typer would otherwise build again for each call."""
    return typer.main.get_command(_app)


def _reduce_garbage_collection() -> None:
    """Collect less often, since searching numba's many objects for cycles takes a sixth of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def _fail(message: object, status: int) -> int:
    print("moea:", *str(message).splitlines(), file=sys.stderr)
    return status
