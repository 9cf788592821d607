"""What the scripts share."""

import json
import os
import warnings
from functools import cache
from pathlib import Path
from typing import Any

for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_variable, "1")

from trainctl.config.composition import Composer  # noqa: E402
from trainctl.config.job import Job  # noqa: E402
from trainctl.config.options import Options  # noqa: E402
from trainctl.config.variations import Variations  # noqa: E402
from trainctl.errors import InputWarning  # noqa: E402

TTOBENCH = Path(os.environ.get("TTOBENCH", Path(__file__).parents[2] / "shared/data/ttobench")).absolute()


@cache
def _configs(folder: Path) -> Variations:
    return Variations(Composer(Options(), folder=folder), [])


def job_with_warnings(*overrides: str) -> Job:
    """What the command line would prepare for these overrides."""
    return Job.prepare(_configs(Path.cwd()).compose(overrides), Options())


def job(*overrides: str) -> Job:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return job_with_warnings(*overrides)


def restricted() -> dict[str, list[str]]:
    """The overrides for each of the eight sections with restrictions. They are for evaluation only."""
    sections = json.loads((Path(__file__).parents[1] / "tests/data/cases/restricted_sections.json").read_text())
    keys = ("length_m", "trip_time_s", "speed_limits_kmh", "gradients_permille")
    return {
        name: [f"section.name={name}", *(f"section.{key}={values[key]}".replace(" ", "") for key in keys)]
        for name, values in sections.items()
    }


class Quiet:
    """A monitor that keeps nothing."""

    def progress(self, *_: Any) -> None: ...

    def log(self, step: int, metrics: Any) -> None: ...

    def checkpoint(self, state: Any) -> None: ...

    def resumed(self) -> None: ...
