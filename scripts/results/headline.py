"""The README's table: the learners beside their twins, from the benchmarks of `restricted`."""

from scripts.common import job
from scripts.results.benchmarks import SCORES, summary_cells
from scripts.results.restricted import on_the_eight
from scripts.results.tools import table

ROLES = {
    "ston": "learns each section by NAF",
    "stod": "by DDPG",
    "itor": "by DQN",
    "td3": "by TD3",
    "sac": "by SAC",
    "ppo": "by PPO",
    "ston_general": "one policy for all sections",
    "hold_and_coast_ahead": "their unlearned twin",
    "mpc": "plans with the train model",
    "coasting": "a driver's rule, with jolts",
}


def decisions(algo: str) -> str:
    """Those that it learned from, to two digits."""
    counts = on_the_eight(algo).table("cases")["decisions"].dropna()
    count = counts.median() if len(counts) else job(f"algo={algo}").config["algo"].get("decisions")
    return f"{float(f'{count:.2g}'):,.0f}" if count else ""


def tables() -> dict[str, str]:
    rows = [
        [f"`{algo}`", role, decisions(algo), *summary_cells(on_the_eight(algo), (*SCORES, "Comfort"))]
        for algo, role in ROLES.items()
    ]
    return {"headline": table(("On `restricted_v1`", "What it is", "Decisions", *SCORES, "Comfort index"), rows)}
