"""The cruise paper's own settings."""

from scripts.results.tools import run_all, table

# Zhou et al., Table II and its text, at 101 s: trip time, peak speed, Ie, Ic
PAPER = {"ston": (102, 17.93, 518.03, 4.56)}
CASES = ("algo=ston algo.environments=16",)  # one update a decision takes an hour
METRICS = ("trip_time_s", "max_speed_mps", "energy_index", "comfort_index")


def tables() -> dict[str, str]:
    runs = run_all(f"train experiment=cruise_paper {words}" for words in CASES)
    rows = [[f"paper, {algo.upper()}", *figures, "yes", ""] for algo, figures in PAPER.items()]
    rows += [
        [
            f"`{words}`",
            *(f"{run[name]:.2f}" for name in METRICS),
            "yes" if run["safe"] else "no",
            f"{run['optimality_gap_pct']:.1f}",
        ]
        for words, run in zip(CASES, runs, strict=True)
    ]
    return {"cruise_paper": table(("", "Trip time, s", "Peak speed, m/s", "Ie", "Ic", "Safe", "Gap, %"), rows)}
