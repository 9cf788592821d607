"""What each of `ston`'s additions to NAF is worth: it is turned off, and `ston` learns two of the eight sections."""

from scripts.common import restricted
from scripts.results.benchmarks import SCORES, benchmark, runs_of, runs_row, suite, summary_cells
from scripts.results.driven import HEADER
from scripts.results.tools import table

SEEDS, CASES = 3, ("r1", "r5")
TURNED_OFF = (
    "algo.credit_kinetic_energy=false",
    "algo.optimiser=adam",
    "algo.buffer_size=1000000",
    "algo.noise_correlation=0",
    "algo.jolt_price_cap=1000",
    "algo.saturation_penalty=0",
    "algo.value_warmup=0",
)


def tables() -> dict[str, str]:
    two = suite("two_of_the_eight", {case: restricted()[case] for case in CASES})
    settings = {"`ston`": "", **{f"`{word}`": word for word in TURNED_OFF}, "all seven": " ".join(TURNED_OFF)}
    rows = []
    for label, words in settings.items():
        result = benchmark(two, f"ston {words}", SEEDS)
        *counts, _, gap = runs_row(label, runs_of(result))
        rows.append([*counts, gap, *summary_cells(result, SCORES[1:])])
    return {"additions": table((*HEADER[:2], HEADER[-1], *SCORES[1:]), rows)}
