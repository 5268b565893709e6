"""A script that unpacks a workbook or a MATLAB file from standard input, under a cap on its memory.

Their parsers are native code that trusts the sizes that a file declares, so they get a process of their own.
It imports nothing of the package, so as to start quickly.
"""

import contextlib
import io
import json
import sys
import zipfile
from collections.abc import Iterator
from typing import Any

REFUSED = 3  # the exit status when standard output holds a reason
OBJECT = "object"  # stands in for a MATLAB object


def workbook(content: bytes, max_cells: int) -> bytes:
    """Return JSON with the rows of each sheet, and whether it is hidden."""
    import python_calamine as calamine

    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, n_cells = {}, 0
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            if (n_cells := n_cells + sheet.height * sheet.width) > max_cells:
                raise ValueError(f"its sheets span more than the limit of {max_cells:,} cells")
            sheets[about.name] = {
                "rows": sheet.to_python(),
                "first_row": sheet.start[0] + 1 if sheet.start else 1,
                "first_column": sheet.start[1] if sheet.start else 0,
                "hidden": about.visible != calamine.SheetVisibleEnum.Visible,
            }
    return json.dumps(sheets, default=str).encode()


def matlab(content: bytes, max_values: int) -> bytes:
    """Return an .npz file, with the arrays inside structures and cells under the names that MATLAB would use."""
    import numpy as np
    import scipy.io

    def arrays(name: str, value: Any) -> Iterator[tuple[str, Any]]:
        if type(value) is not np.ndarray:
            yield name, np.array(OBJECT)
        elif value.dtype.names and value.size == 1:
            for field in value.dtype.names:
                yield from arrays(f"{name}.{field}", value[field].item())
        elif value.dtype.names:  # a structure for each solution
            for field in value.dtype.names:
                rows = [np.ravel(row) for row in value[field].flat]
                if len({row.shape for row in rows}) == 1 and not any(row.dtype.hasobject for row in rows):
                    yield f"{name}.{field}", np.array(rows)
        elif value.dtype.hasobject:
            for k, cell in enumerate(value.ravel(order="F"), start=1):
                yield from arrays(f"{name}{{{k}}}", cell)
        else:
            yield name, value

    packed, n_values = io.BytesIO(), 0
    with zipfile.ZipFile(packed, "w") as archive:
        for variable, value in scipy.io.loadmat(io.BytesIO(content)).items():
            for name, array in () if variable.startswith("__") else arrays(variable, value):
                if (n_values := n_values + array.size) > max_values or len(archive.filelist) >= 10_000:
                    raise ValueError(f"it is over the limit of {max_values:,} values in 10,000 arrays")
                with archive.open(f"{name}.npy", "w") as file:
                    np.save(file, array, allow_pickle=False)
    return packed.getvalue()


def main(kind: str, max_values: str, max_memory: str) -> int:
    with contextlib.suppress(ImportError, ValueError, OSError):  # no such cap on this system, or a lower one already
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (int(max_memory), int(max_memory)))
    try:
        unpacked = {"workbook": workbook, "matlab": matlab}[kind](sys.stdin.buffer.read(), int(max_values))
    except MemoryError:
        return 1
    except Exception as error:  # the parsers raise all kinds
        sys.stdout.buffer.write(str(error).encode(errors="replace"))
        return REFUSED
    sys.stdout.buffer.write(unpacked)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
