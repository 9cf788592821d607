"""The README's table: the learners beside their twin, from the benchmarks of `restricted`."""

from scripts.results.benchmarks import SCORES, summary_cells
from scripts.results.restricted import on_the_eight
from scripts.results.tools import table

ROLES = {
    "ston": "learns by NAF",
    "stod": "by DDPG",
    "itor": "by DQN",
    "hold_and_coast_ahead": "their twin",
    "mpc": "plans with the model",
}


def tables() -> dict[str, str]:
    rows = [[f"`{algo}`", role, *summary_cells(on_the_eight(algo))] for algo, role in ROLES.items()]
    return {"headline": table(("On `restricted_v1`", "What it is", *SCORES), rows)}
