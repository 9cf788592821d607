"""Tracking."""

from scripts.common import job, restricted
from scripts.results.tools import Metrics, count, folder, over_seeds, spread, table
from trainctl.driving.indices import over_runs, with_bound
from trainctl.learning.monitor import Weights
from trainctl.runs.folder import RunFolder
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.tracking.indices import follow, shield_metrics, tracking_metrics
from trainctl.tasks.tracking.problem import TrackingAlgorithm, TrackingProblem
from trainctl.tasks.tracking.real import RealPlant

SEEDS, TRAIN_SEEDS = 3, 2
FITTED = {"cnn_dqn": SEEDS, "rounding": 1, "pid": 1, "fuzzy": 1}
CNN = "algo=cnn_dqn task.plant=train"
REAL_METRICS = {"mean_abs_error_kmh": 3, "shield_driven_share": 2, "optimality_gap_pct": 1}


def fitted() -> str:
    rows = []
    for algo, seeds in FITTED.items():
        runs = over_seeds(f"train task=tracking algo={algo}", seeds)
        rows.append([f"`{algo}`", spread(runs, "mean_steps_in_band", 0), spread(runs, "mean_abs_error_kmh", 3)])
    return table(("On the fitted plant", "Steps in the band, of 500", "Mean error, km/h"), rows)


def followed(problem: TrackingProblem, algo: TrackingAlgorithm, weights: Weights | None) -> Metrics:
    """What `trainctl eval` reports of one run on the train."""
    plant = problem.plant(1)
    assert isinstance(plant, RealPlant)
    run = follow(problem.episodes(plant), algo.tracker(problem, weights), problem.setup.rng(EVALUATION))
    return tracking_metrics(run) | shield_metrics(run) | over_runs(with_bound(plant.reference.course, plant.results()))


def real_train() -> str:
    over_seeds(f"train {CNN}", TRAIN_SEEDS)
    policies = [RunFolder(folder(f"train {CNN} seed={seed}")).weights() for seed in range(TRAIN_SEEDS)]
    problems, rows = [job(*CNN.split(), *words).problem for words in restricted().values()], []
    for algo, weights in (("cnn_dqn", policies), ("rounding", [None]), ("pid", [None])):
        tracker = job("task=tracking", f"algo={algo}").algo
        assert isinstance(tracker, TrackingAlgorithm)
        runs = [followed(problem, tracker, each) for problem in problems for each in weights]
        good = count(r["safe"] and abs(r["time_error_s"]) <= 1 and abs(r["stop_error_m"]) <= 0.3 for r in runs)
        rows.append([f"`{algo}`", good, *(spread(runs, *metric) for metric in REAL_METRICS.items())])
    return table(("On the train", "Successes", "Mean error, km/h", "Share the shield drove", "Gap, %"), rows)


def tables() -> dict[str, str]:
    return {"tracking": fitted(), "tracking_train": real_train()}
