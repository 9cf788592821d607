"""The tables of docs/service.md."""

from scripts.common import TTOBENCH
from scripts.results.tools import folder, over_seeds, run_all, spread, table
from trainctl.tasks.service.indices import saving_pct

SEEDS = 3
NOISES = {"With observed dwells": "experiment=service_observed_dwells", "With 5 s of noise": "task.dwell_noise_s=5"}
HEADWAYS_S = (120, 180, 254, 600)
INVERTER_V = 870
EXAMPLE = "section=file section.path=docs/example.xlsx train=metro_60t"
MAIN_LINE = (
    f"section=file section.path={TTOBENCH}/tracks/00_reference.json supply=dc1500 task.headway_s=600 "
    f"train=file train.path={TTOBENCH}/trains/CH_Stadler_FLIRT_TPF.json"
)
CASES = {
    "Yizhuang, 254 s (the default)": "",
    "Yizhuang, 180 s": "task.headway_s=180",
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


def tables() -> dict[str, str]:
    return {"service_study": study(), "service_savings": savings()}
