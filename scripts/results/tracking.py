"""Tracking."""

from scripts.common import job, restricted
from scripts.results.tools import Metrics, count, folder, over_seeds, run_all, spread, table
from trainctl.driving.indices import over_runs, with_bound
from trainctl.learning.monitor import Weights
from trainctl.runs.folder import RunFolder
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.tracking.indices import follow, shield_metrics, tracking_metrics
from trainctl.tasks.tracking.problem import TrackingAlgorithm, TrackingProblem
from trainctl.tasks.tracking.real import RealPlant

SEEDS, TRAIN_SEEDS = 3, 2
# Guo et al., Table 3: mean steps with rewards A and actions a, b, c, by start
PAPER = {(0.3, 1): (186, 45, 117), (0.3, 10): (135, 35, 116), (0.1, 1): (250, 70, 119), (0.1, 5): (204, 52, 151)}
STARTS = {start: f"task.start_speed_kmh={start[0]} task.start_force={start[1]}" for start in PAPER}
CNN = "algo=cnn_dqn task.plant=train"
YIZHUANG_STOPS = 14
REAL_METRICS = {"mean_abs_error_kmh": 3, "shield_driven_share": 2, "optimality_gap_pct": 1}


def from_start(words: str, seeds: int, start: tuple[float, int]) -> list[Metrics]:
    trained = over_seeds(f"train {words}", seeds)
    if start == (0.3, 10):  # the default
        return trained
    return run_all(f"eval run={folder(f'train {words} seed={seed}')} {STARTS[start]}" for seed in range(seeds))


def fitted() -> dict[str, str]:
    rows = []
    for algo, seeds in (
        ("cnn_dqn", SEEDS),
        ("rounding", 1),
        ("cnn_dqn algo.episodes=0", 1),
        ("pid", 1),
        ("fuzzy", 1),
        ("random", 1),
    ):
        cells = [from_start(f"task=tracking algo={algo}", seeds, start) for start in STARTS]
        every = [run for runs in cells for run in runs]
        rows.append(
            [
                f"`{algo}`",
                *(spread(runs, "mean_steps_in_band", 0) for runs in cells),
                spread(every, "mean_abs_error_kmh", 3),
            ]
        )
    paper, ours = [", ".join(map(str, steps)) for steps in PAPER.values()], []
    for start in PAPER:
        each = [from_start(f"algo=cnn_dqn task.rewards=A task.actions={actions}", 1, start) for actions in "abc"]
        ours.append(", ".join(spread(runs, "mean_steps_in_band", 0) for runs in each))
    rows += [["paper: rewards A; actions a, b, c", *paper, ""], ["`cnn_dqn`, the same, seed 0", *ours, ""]]
    return {"tracking": table(("Steps in the band, from", *STARTS, "Mean error, km/h"), rows)}


def followed(problem: TrackingProblem, algo: TrackingAlgorithm, weights: Weights | None) -> Metrics:
    """What `trainctl eval` reports of one run on the train."""
    plant = problem.plant(1)
    assert isinstance(plant, RealPlant)
    run = follow(problem.episodes(plant), algo.tracker(problem, weights), problem.setup.rng(EVALUATION))
    return tracking_metrics(run) | shield_metrics(run) | over_runs(with_bound(plant.reference.course, plant.results()))


def real_train() -> str:
    over_seeds(f"train {CNN}", TRAIN_SEEDS)
    policies = [RunFolder(folder(f"train {CNN} seed={seed}")).weights() for seed in range(TRAIN_SEEDS)]
    legs = [pair for stop in range(YIZHUANG_STOPS - 1) for pair in ((stop, stop + 1), (stop + 1, stop))]
    groups: dict[str, list[list[str]]] = {
        "Rongjing to Wanyuan": [[]],
        "the eight": list(restricted().values()),
        "Yizhuang": [["section=yizhuang", f"section.from_stop={a}", f"section.to_stop={b}"] for a, b in legs],
    }
    rows = []
    for name, sections in groups.items():
        problems = [job(*CNN.split(), *words).problem for words in sections]
        for algo, weights in (
            ("cnn_dqn", policies),
            ("rounding", [None]),
            ("pid", [None]),
            ("fuzzy", [None] * (len(sections) == 1)),
        ):
            tracker = job("task=tracking", f"algo={algo}").algo
            assert isinstance(tracker, TrackingAlgorithm)
            if runs := [followed(problem, tracker, each) for problem in problems for each in weights]:
                good = count(r["safe"] and abs(r["time_error_s"]) <= 1 and abs(r["stop_error_m"]) <= 0.3 for r in runs)
                figures = (spread(runs, *metric) for metric in REAL_METRICS.items())
                rows.append([f"`{algo}`, {name}", good, *figures])
    return table(
        ("", "Safe, within 1 s and 0.3 m", "Mean error, km/h", "Share the shield drove", "Energy gap, %"), rows
    )


def tables() -> dict[str, str]:
    return fitted() | {"tracking_train": real_train()}
