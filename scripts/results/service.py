"""The tables of docs/service.md."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import differential_evolution

from scripts.common import TTOBENCH, job
from scripts.results.tools import folder, over_seeds, pool, run_all, spread, table
from trainctl.railway.arrays import Floats, Integers
from trainctl.tasks.service.algorithms.synchronised import objective
from trainctl.tasks.service.freedom import Freedom
from trainctl.tasks.service.indices import saving_pct

SEEDS = 3
NOISES = {"With observed dwells": "experiment=service_observed_dwells", "With 5 s of noise": "task.dwell_noise_s=5"}
HEADWAYS_S = (90, 120, 180, 254, 360, 600, 900)
INVERTER_V = 870
EXAMPLE = "section=file section.path=docs/example.xlsx train=metro_60t"
MAIN_LINE = (
    f"section=file section.path={TTOBENCH}/tracks/00_reference.json supply=dc1500 task.headway_s=600 "
    f"train=file train.path={TTOBENCH}/trains/CH_Stadler_FLIRT_TPF.json"
)
CASES = {
    "Yizhuang, 254 s (the default)": "",
    **{f"Yizhuang, {headway_s} s": f"task.headway_s={headway_s}" for headway_s in (180,)},
    "The example workbook, `metro_60t`, 254 s": EXAMPLE,
    **({"TTOBench's `00_reference`, FLIRT, `dc1500`, 600 s": MAIN_LINE} if TTOBENCH.is_dir() else {}),
}


def search(words: str) -> str:
    return " ".join(["train task=service", *words.split()])


def study() -> str:
    rows = []
    for headway_s in HEADWAYS_S:
        given = f"eval algo=given task.headway_s={headway_s}"
        plain, inverting = run_all([given, f"{given} supply.inverter_v={INVERTER_V}"])
        figures = [plain[name] for name in ("substation_kwh", "burnt_kwh", "reused_pct")]
        figures += [inverting["substation_kwh"], saving_pct(inverting["substation_kwh"], plain["substation_kwh"])]
        rows.append([headway_s, plain["fleet"], *(f"{figure:.1f}" for figure in figures)])
    header = ["Headway, s", "Trains", "Substations, kWh", "Burnt, kWh", "Reused, %"]
    return table([*header, "With inverters, kWh", "They save, %"], rows)


def savings() -> str:
    rows = []
    for case, words in CASES.items():
        runs = over_seeds(search(words), SEEDS)
        rows.append([case, spread(runs, "given_substation_kwh", 1), spread(runs, "saving_pct")])
        stored = [folder(f"{search(words)} seed={seed}") for seed in range(SEEDS)]
        for noise in NOISES.values():
            noisy = run_all(f"eval run={path} {noise}" for path in stored)
            rows[-1].append(spread(noisy, "saving_pct"))
    return table(["Service", "Given, kWh", "Saving as planned, %", *NOISES], rows)


def repaired(point: Floats, freedom: Freedom) -> Integers:
    """Whole seconds near a point of the box, with each group's changes adding up to 0."""
    changes_s = np.rint(point).astype(int)
    for group in freedom.groups:
        while excess_s := changes_s[group].sum():
            way = np.sign(excess_s)
            movable = group[changes_s[group] != (freedom.least_s if way > 0 else freedom.most_s)[group]]
            changes_s[movable[np.argmax(way * (changes_s - point)[movable])]] -= way
    return changes_s


def evolved(seed: int) -> dict[str, float]:
    """SciPy's differential evolution on the default, with as many timetables as the annealing tries."""
    prepared = job("task=service")
    energy_kwh, freedom = objective(prepared.problem), prepared.algo.freedom(prepared.problem)
    unchanged_s = np.zeros_like(freedom.least_s)
    result = differential_evolution(
        lambda point: energy_kwh(repaired(point, freedom)),
        list(zip(freedom.least_s, freedom.most_s, strict=True)),
        maxiter=prepared.algo.moves // len(unchanged_s),
        popsize=1,  # times the number of unknowns; SciPy's own 15 would leave only as many generations
        tol=0,
        seed=seed,
        polish=False,
        x0=unchanged_s,
    )
    return {"saving_pct": saving_pct(result.fun, energy_kwh(unchanged_s))}


def searches() -> str:
    def row(name: str, runs: Sequence[dict[str, float]]) -> list[str]:
        return [name, *(f"{run['saving_pct']:.2f}" for run in runs)]

    rows = [
        row("Annealing (the default)", over_seeds(search(""), SEEDS)),
        row("Plain random search, `algo.temperature_pct=0`", over_seeds(search("algo.temperature_pct=0"), SEEDS)),
        row("SciPy's differential evolution", list(pool().map(evolved, range(SEEDS)))),
    ]
    return table(["Saving, %", *(f"Seed {seed}" for seed in range(SEEDS))], rows)


def tables() -> dict[str, str]:
    return {"service_study": study(), "service_savings": savings(), "service_searches": searches()}
