import pytest

from scripts.common import job
from tests.tasks.service.lines import SMALL


@pytest.fixture(scope="session")
def small():
    """Its drives are kept, so tests that `replace` its keys share them."""
    return job("task=service", *SMALL, "train.auxiliary_kw=50", "algo.moves=300", "algo.running_range_s=[-2,2]")
