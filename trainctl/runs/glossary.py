"""Each task's main metrics, and what its metrics mean. The task's page under docs/ defines them in full."""

from collections.abc import Collection

from trainctl.values import TERM

# By task: the metrics to show first, of which the first three are traded off.
HEADLINE = {
    "cruise": ("energy_index", "comfort_index", "time_error_s", "trip_time_s", "optimality_gap_pct", "safe"),
    "parking": ("mean_abs_error_cm", "max_abs_error_cm", "within_30cm_pct"),
    "curves": ("energy_kj_after", "comfort_mps2_after", "punctuality_pct_after", "stop_accuracy_pct_after"),
    "tracking": ("mean_abs_error_kmh", "max_abs_error_kmh", "mean_steps_in_band"),
    "service": ("substation_kwh", "reused_pct", "peak_substation_kw", "saving_pct", "min_voltage_v", "fleet"),
}
# In their place, where cruise runs without the full shield are compared.
SAFETY_HEADLINE = ("energy_index", "time_error_s", "learning/unsafe_pct", "learning/shield_share", "max_overspeed_kmh")
AXIS_LABELS = {
    "energy_index": "energy index, J/kg",
    "comfort_index": "comfort index",
    "time_error_s": "time error, s",
    "trip_time_s": "trip time, s",
    "optimality_gap_pct": "optimality gap, %",
    "mean_abs_error_cm": "mean error, cm",
    "max_abs_error_cm": "largest error, cm",
    "within_30cm_pct": "stops within 30 cm, %",
    "energy_kj_after": "energy, kJ",
    "comfort_mps2_after": "comfort index, m/s²",
    "punctuality_pct_after": "punctuality, %",
    "mean_abs_error_kmh": "mean error, km/h",
    "max_abs_error_kmh": "largest error, km/h",
    "mean_steps_in_band": "steps in the band",
    "substation_kwh": "from the substations, kWh",
    "reused_pct": "braking energy reused, %",
    "peak_substation_kw": "peak of one substation, kW",
}
_PURPOSES = {
    "cruise": "Driving from station to station, on time and with little energy.",
    "parking": "Stopping at the platform doors, from balises.",
    "curves": "Generating speed curves and selecting the best.",
    "tracking": "Following a speed curve.",
    "service": "Many trains on one DC supply. Energies are for one headway, in which the fleet does one round trip.",
}
_DRIVE = {
    "energy_index": "work of traction and braking in J/kg; lower is better",
    "optimal_energy_index optimality_gap_pct": "the least energy at the same trip time, and the excess over it",
    "drawn_optimal_energy_index drawn_optimality_gap_pct": "the same for the disturbed train that was drawn",
    "comfort_index": "the sum of jerks above 0.3 m/s³; lower is smoother",
    "max_jerk_mps3": "the peak jerk over a tick of 0.1 s, which the comfort index, sampled each second, hides",
    "trip_time_s time_error_s": "time at standstill, and that less the plan",
    "timing_error_s": "the worst miss of a timing window",
    "speed_shortfall_kmh": "the most by which the train passed under a timing point's lowest speed",
    "stop_error_m": "position at standstill less the mark",
    "safe punctual": "1 if never above a limit; 1 if within 3 s of the plan",
    "traction_kwh net_kwh": "energy at the wheel; drawn from the line less what is regenerated",
    "max_speed_mps max_overspeed_kmh": "the highest speed, and the most by which it was above a limit",
    "shield_share": "the share of the run, before the final braking, in which the shield changed the command",
    "safe_pct punctual_pct within_30cm_pct max_abs_time_error_s max_abs_stop_error_m": "over several runs",
}
MEANINGS = {
    "cruise": _DRIVE
    | {
        "planned_energy_index planned_traction_kwh planned_net_kwh minimum_time_s": "the ideal train's plan",
        "reward/NAME": "the sum of a reward term of your own, without its weight",
    },
    "parking": {
        "mean_abs_error_cm max_abs_error_cm": "distance from the mark over the evaluated stops; lower is better",
        "within_30cm_pct": "the share of stops at which the doors can open",
        "trial_mean_error_cm trial_min_error_cm trial_std_cm": "mean, least and spread of the learning trials' errors",
        "convergence_trial": "the first trial from which the error stays low",
        "normal_probability_pct": "the paper's estimate of the share within 30 cm",
    },
    "curves": {
        "energy_kj_before energy_kj_after": "mean energy of the curves, before and after selection",
        "comfort_mps2_before comfort_mps2_after": "their mean comfort index; lower is smoother",
        "punctuality_pct_before punctuality_pct_after": "100 on time, 0 at 10 s off",
        "stop_accuracy_pct_before stop_accuracy_pct_after": "100 at the mark, 0 at 3 m off",
        "curves_generated curves_feasible curves_selected": "counts",
        "min_time_s max_time_s planned_time_s": "the range of trip times, and the one aimed at",
        "best_time_s best_energy_kj": "of the best selected curve",
        "optimal_energy_kj optimality_gap_pct": "the least energy at that curve's time, and the excess over it",
    },
    "tracking": {
        "mean_abs_error_kmh max_abs_error_kmh": "distance from the target speed; lower is better",
        "mean_steps_in_band": "steps before the speed first leaves the band",
        "shield_driven_share own_mean_abs_error_kmh": "the share of the run that the shield drove; the error elsewhere",
        "unshielded_mean_abs_error_kmh unshielded_stop_error_m": "of a second run with the shield off",
    }
    | _DRIVE,
    "service": {
        "substation_kwh": "what the substations deliver, less what their inverters take back; lower is better",
        "traction_kwh_at_line auxiliary_kwh offered_kwh": "what the trains ask for, and what their brakes offer",
        "burnt_kwh reused_pct": "the part of the offer that nothing took, and the share that was taken",
        "inverted_kwh loss_kwh": "taken back by inverters; lost in conductors and substations",
        "min_voltage_v max_voltage_v": "at any train",
        "peak_substation_kw": "the most that one substation delivers in a second",
        "fleet": "the trains that the service needs",
        "min_separation_s": "the least time from one train's leaving a platform on the way to the next one's arriving",
        "given_substation_kwh saving_pct": "of the timetable as it was given, and the saving over it",
        "planned_saving_pct": "with dwell noise: the saving if every train kept its times",
    },
}


def headline(task: str, names: Collection[str]) -> list[str]:
    """Those of a run's metrics that are shown first. A user's reward terms are among them."""
    main = [name for name in HEADLINE.get(task, list(names)[:5]) if name in names]
    return [*main[:3], *(name for name in names if name.startswith(TERM) and name not in main), *main[3:]]


def metric_names(task: str) -> list[str]:
    return [name for names in MEANINGS.get(task, {}) for name in names.split()]


def experiment_description(task: str) -> str:
    """In Markdown."""
    meanings = MEANINGS.get(task, {})
    lines = [f"- {', '.join(f'`{name}`' for name in names.split())}: {text}" for names, text in meanings.items()]
    return "\n\n".join(
        [
            _PURPOSES.get(task, "Runs of trainctl."),
            "\n".join(lines),
            "Other names with a slash are learning curves.",
            "To find poor runs, search for `tags.trainctl.concerns != 'none'`.",
        ]
    )
