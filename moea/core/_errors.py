"""The errors that the command line turns into one line and an exit status."""

import traceback
from pathlib import Path


class InputError(ValueError):
    """The input is not valid. The message says what is wrong with it."""


class RunError(RuntimeError):
    """The input was acceptable, but the work could not be finished."""


def explain(error: BaseException) -> str:
    """Describe an error in the user's code in one line, with the file and line at which it was raised."""
    notes = "".join(f", {note}" for note in getattr(error, "__notes__", ()))
    return f"{error if isinstance(error, InputError) else cause_of(error)}{notes}"


def cause_of(error: BaseException) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"
