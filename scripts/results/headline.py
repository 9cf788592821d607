"""The README's table: the learners beside their twins, from the benchmarks of `restricted` and `guided`."""

from scripts.results import guided, restricted
from scripts.results.benchmarks import SCORES, summary_cells
from scripts.results.tools import table

ROLES = {
    "ston": "learns each section, unguided",
    "stod": "likewise",
    "itor": "likewise",
    "ppo": "likewise",
    "hold_and_coast": "their unlearned twin",
    "ston_guided": "learns each section, guided",
    "generalist": "one guided policy for all",
    "coasting_smooth": "their unlearned twin",
    "mpc": "plans with the train model",
}


def tables() -> dict[str, str]:
    seeds, headers = restricted.SEEDS | guided.SEEDS, ("Runs", *SCORES)
    rows = [
        [f"`{algo}`", role, *summary_cells(restricted.on_the_eight(algo, seeds[algo]), headers)]
        for algo, role in ROLES.items()
    ]
    return {"headline": table(("On `restricted_v1`", "", *headers), rows)}
