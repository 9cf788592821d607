"""Tracking."""

from scripts.results.tools import Metrics, count, folder, over_seeds, run_all, spread, table

SEEDS = 3
# Guo et al., Table 3: mean steps with rewards A and actions a, b, c, by start
PAPER = {(0.3, 1): (186, 45, 117), (0.3, 10): (135, 35, 116), (0.1, 1): (250, 70, 119), (0.1, 5): (204, 52, 151)}
STARTS = {start: f"task.start_speed_kmh={start[0]} task.start_force={start[1]}" for start in PAPER}


def from_start(words: str, seeds: int, start: tuple[float, int]) -> list[Metrics]:
    trained = over_seeds(f"train {words}", seeds)
    if start == (0.3, 10):  # the default
        return trained
    return run_all(f"eval run={folder(f'train {words} seed={seed}')} {STARTS[start]}" for seed in range(seeds))


def fitted() -> dict[str, str]:
    rows = []
    for algo, seeds in (("cnn_dqn", SEEDS), ("cnn_dqn algo.episodes=0", 1), ("pid", 1), ("fuzzy", 1), ("random", 1)):
        cells = [from_start(f"task=tracking algo={algo}", seeds, start) for start in STARTS]
        every = [run for runs in cells for run in runs]
        rows.append(
            [
                f"`{algo}`",
                *(spread(runs, "mean_steps_in_band", 0) for runs in cells),
                spread(every, "mean_abs_error_kmh", 3),
            ]
        )
    with_a = []
    for start, published in PAPER.items():
        ours = [from_start(f"algo=cnn_dqn task.rewards=A task.actions={actions}", 1, start) for actions in "abc"]
        with_a.append([start, *published, *(spread(runs, "mean_steps_in_band", 0) for runs in ours)])
    return {
        "tracking": table(("Steps in the band, from", *STARTS, "Mean error, km/h"), rows),
        "tracking_paper": table(("Start", "Paper: a", "b", "c", "Ours: a", "b", "c"), with_a),
    }


def tables() -> dict[str, str]:
    result, rows = fitted(), []
    names = ("mean_abs_error_kmh", "shield_driven_share", "own_mean_abs_error_kmh", "unshielded_mean_abs_error_kmh")
    for algo, seeds in (("cnn_dqn", SEEDS), ("pid", 1), ("pid task.reference=quadratic", 1), ("fuzzy", 1)):
        runs = over_seeds(f"train task=tracking task.plant=train algo={algo}", seeds)
        good = count(run["safe"] and run["punctual"] and abs(run["stop_error_m"]) <= 0.3 for run in runs)
        rows.append(
            [f"`{algo}`", good, *(spread(runs, name, 3) for name in names), spread(runs, "optimality_gap_pct", 1)]
        )
    header = (
        "",
        "Safe, punctual, within 0.3 m",
        "Mean error, km/h",
        "Share the shield drove",
        "Error on the other ticks",
        "Error with the shield off",
        "Energy gap, %",
    )
    return result | {"tracking_train": table(header, rows)}
