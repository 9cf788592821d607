"""The cruise paper's own settings, with one update for every 16 decisions: one for each takes an hour a run."""

from scripts.results.tools import count, over_seeds, spread, table

SEEDS = 3
# Zhou et al., Table II and its text, at 101 s: trip time, peak speed, Ie, Ic
PAPER_STON = (102, 17.93, 518.03, 4.56)
METRICS = ("trip_time_s", "max_speed_mps", "energy_index", "comfort_index", "optimality_gap_pct")


def tables() -> dict[str, str]:
    rows: list[list[object]] = [["paper, STON", "", *PAPER_STON, ""]]
    for algo in ("ston", "stod", "itor"):
        runs = over_seeds(f"train experiment=cruise_paper algo={algo} algo.environments=16", SEEDS)
        punctual = count(run["safe"] and run["punctual"] for run in runs)
        rows.append([f"`{algo}`", punctual, *(spread(runs, name, 1) for name in METRICS)])
    header = ("", "Safe, within 3 s", "Trip time, s", "Peak speed, m/s", "Ie", "Ic", "Gap, %")
    return {"cruise_paper": table(header, rows)}
