import warnings

import pytest

import moea


@pytest.fixture
def read(tmp_path, capfd):
    """Reads the content as a file. Afterwards `read.warnings` and `read.said` hold what the reader told."""

    def read(content, **options):
        path = tmp_path / "front.tsv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            fronts = [F.tolist() for F in moea.read_fronts(path, **options)]
        read.warnings = " ".join(str(warning.message) for warning in caught)
        read.said = capfd.readouterr().err
        return fronts

    return read
