"""Checks the flags that say where runs are made."""

from moea.core import InputError, whole_number


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    """Raise an `InputError` if `jobs` is not a positive whole number, or is combined with a scheduler."""
    whole_number("jobs", jobs or 1, 1)
    if jobs and scheduler:
        raise InputError("--jobs has no effect with --scheduler, where the cluster sets the number of workers")
