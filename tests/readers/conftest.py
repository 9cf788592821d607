import itertools

import pytest

from scripts.common import job
from tests.readers.helpers import read_section


@pytest.fixture
def read(tmp_path):
    """The section in one CSV text, or in a folder of several."""
    count = itertools.count()

    def read(text=None, reader=read_section, keys=None, **files):
        folder = tmp_path / f"line{next(count)}"
        folder.mkdir()
        for name, content in (files or {"line": text}).items():
            (folder / f"{name}.csv").write_text(content.replace(" / ", "\n"), encoding="utf-8")
        return reader(folder if files else folder / "line.csv", **keys or {})

    return read


@pytest.fixture(scope="session")
def line():
    return job("algo=constant", "section=yizhuang").problem.setup.section.line
