"""A finished study."""

from pathlib import Path

from moea.study._report import folder_for, study_files
from moea.study._results import Results


class Comparison(Results):
    """The result of `moea.compare`. Its tables and figures show in a notebook.

    Attributes
    ----------
    results : DataFrame
        Every score, in the columns problem, algorithm, run, indicator and value.
    runs : DataFrame
        A row for each run, with the evaluations and the wall and CPU seconds that it spent.
    """

    def write(self, out: str | Path) -> None:
        """Write the report, with all its tables and figures, to the folder `out`."""
        folder_for(self.study, Path(out)).replace(study_files(self), sparing=["manifest.json"])
