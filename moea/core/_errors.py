"""The errors that the command line turns into one line and an exit status."""

import traceback
from pathlib import Path


class InputError(ValueError):
    """The caller's input is at fault, and the message says how."""

    def __init__(self, message: str = "") -> None:
        super().__init__(message)


class RunError(RuntimeError):
    """The input was acceptable, but the work could not be finished."""


def explain(error: BaseException) -> str:
    """One line for an error in the user's code, with the place that a traceback would end at."""
    notes = "".join(f", {note}" for note in getattr(error, "__notes__", ()))
    return f"{error if isinstance(error, InputError) else cause_of(error)}{notes}"


def cause_of(error: BaseException) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"
