"""What the commands that start workers share."""

from moea.core import InputError, whole_number


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    whole_number("jobs", jobs or 1, 1)
    if jobs and scheduler:
        raise InputError("--jobs has no effect with --scheduler, where the cluster sets the number of workers")
