from pathlib import Path

import pytest

from tests.examples import run_examples


@pytest.mark.parametrize("page", ["extending.md", "own-data.md"])
def test_the_pages_examples_run(trainctl, page):
    assert run_examples(trainctl, Path(__file__).parents[1] / "docs" / page) >= 3
