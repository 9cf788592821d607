"""Speed curves."""

from scripts.results.tools import run_all, table

# Chen et al., sections 5.1 to 5.3: the reductions of energy and of the comfort index, in %
PAPER = {
    "short_3": (24.3, 25.0),
    "short_4": (26.1, 29.2),
    "short_5": (15.1, 31.25),
    "medium_3": (22.4, 31.2),
    "medium_4": (16.8, 24.3),
    "medium_5": (13.9, 29.1),
    "long_3": (14.8, 21.9),
    "long_4": (13.9, 31.7),
    "long_5": (13.6, 31.2),
}
REAL = [
    f"section={name} {words}".strip()
    for name in ("rongjing_wanyuan", "jiugong_xiaohongmen")
    for words in ("", "algo.mode=energy algo.min_stop_accuracy_pct=0")
]


def tables() -> dict[str, str]:
    rows = []
    for (section, published), run in zip(
        PAPER.items(), run_all(f"train task=curves section={name}" for name in PAPER), strict=True
    ):
        saved = [100 * (1 - run[f"{name}_after"] / run[f"{name}_before"]) for name in ("energy_kj", "comfort_mps2")]
        rows.append(
            [
                f"`{section}`",
                f"{run['curves_feasible']:,}",
                f"{run['min_time_s']:.2f} to {run['max_time_s']:.2f}",
                *(f"{ours:.1f} ({theirs:g})" for ours, theirs in zip(saved, published, strict=True)),
                *(
                    f"{run[f'{name}_before']:.1f} → {run[f'{name}_after']:.1f}"
                    for name in ("stop_accuracy_pct", "punctuality_pct")
                ),
            ]
        )
    header = (
        "Section",
        "Feasible",
        "Trip times, s",
        "Energy saved, % (paper)",
        "Comfort gained, % (paper)",
        "Stop accuracy, %",
        "Punctuality, %",
    )
    real = run_all(f"train task=curves {words} train=dkz32 algo.energy=physical" for words in REAL)
    names = ("best_time_s", "best_energy_kj", "optimal_energy_kj", "optimality_gap_pct")
    return {
        "curves": table(header, rows),
        "curves_real": table(
            ("", "Best curve, s", "Its work, kJ", "Optimum, kJ", "Gap, %"),
            [
                [f"`{section}`", *(f"{run[name]:,.1f}" for name in names)]
                for section, run in zip(REAL, real, strict=True)
            ],
        ),
    }
