import shutil
from pathlib import Path

import pytest

from tests.examples import run_examples

DOCS = Path(__file__).parents[1] / "docs"


@pytest.mark.parametrize("page", ["extending.md", "own-data.md", "timetables.md"])
def test_the_pages_examples_run(trainctl, undrawn, page):
    shutil.copytree(DOCS, "docs")
    assert run_examples(trainctl, DOCS / page) >= 3
