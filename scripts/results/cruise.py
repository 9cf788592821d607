"""The learners on one section."""

from scripts.results.tools import Metrics, count, over_seeds, spread, table

HEADER = ("Runs", "Safe, within 1 s and 0.3 m", "Time error, s", "Comfort index", "Gap to the bound, %")


def row(label: str, runs: list[Metrics]) -> list[str]:
    good = count(run["safe"] and abs(run["time_error_s"]) <= 1 and abs(run["stop_error_m"]) <= 0.3 for run in runs)
    return [
        label,
        good,
        spread(runs, "time_error_s"),
        spread(runs, "comfort_index"),
        spread(runs, "optimality_gap_pct", 1),
    ]


def tables() -> dict[str, str]:
    main = [("algo=ston", 10), ("algo=stod", 10), ("algo=itor", 10), ("algo=ston reward.comfort=0", 10)]
    main += [("algo=ston algo.episodes=0", 3), ("algo=optimal", 1), ("algo=coasting", 1), ("algo=pid", 1)]
    others = [
        (f"algo={algo} {case}", 3)
        for case in ("section.trip_time_s=95", "section.trip_time_s=115", "section=jiugong_xiaohongmen")
        for algo in ("ston", "stod", "itor")
    ]
    return {
        name: table(HEADER, [row(f"`{words}`", over_seeds(f"train {words}", seeds)) for words, seeds in cases])
        for name, cases in (("cruise", main), ("cruise_cases", others))
    }
