"""What a person reads about a run or a sweep in MLflow's UI."""

import hashlib
import json
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from trainctl.runs.console import number
from trainctl.runs.folder import RunFolder
from trainctl.runs.glossary import headline
from trainctl.runs.store import Dataset

JOBS_PAGE = "jobs.md"
TIME_KEYS = ("trip_time_s", "slack_pct", "trip_id")  # in the section's group, but no part of its data


def as_markdown(value: object) -> str:
    """Users' text stays text in Markdown."""
    return re.sub(r"[^\w\s.,=%+'/-]|(?<!\w)_|_(?!\w)", lambda mark: f"&#{ord(mark[0])};", " ".join(str(value).split()))


def _code(command: str) -> str:
    return "\n".join(f"    {line}" for line in command.splitlines())


def _section(run: RunFolder) -> str:
    return str(run.record().get("section") or run.config()["section"]["name"])


def _learns_on_its_section(record: Mapping[str, Any]) -> bool:
    return record["verb"] == "train" and not record.get("learns_elsewhere")


def run_description(run: RunFolder) -> str:
    record, config = run.record(), run.config()
    task = config["task"]["name"]
    algo, train = (as_markdown(config[group]["name"]) for group in ("algo", "train"))
    did = "Trained" if _learns_on_its_section(record) and run.policy.exists() else "Ran"
    place = record.get("stand_in") or f"**{as_markdown(_section(run))}**, with the train {train}"
    elsewhere = " It learned on generated sections." * bool(record.get("learns_elsewhere") and run.policy.exists())
    parts = [f"{did} **{algo}** for {as_markdown(task)} on {place}.{elsewhere}"]
    if record["status"] == "finished":
        metrics = run.metrics()
        parts.append(", ".join(f"{as_markdown(name)} **{number(metrics[name])}**" for name in headline(task, metrics)))
        parts += [f"Note: {as_markdown(note)}" for note in run.notes()]
        parts += [f"**Warning:** {as_markdown(message)}" for message in run.warnings()]
    elif record.get("error"):
        parts.append(f"**Failed:** {as_markdown(record['error'])}")
    return "\n\n".join([*parts, _code(record["command"])])


def values_in_name(name: str, keys: Collection[str]) -> dict[str, str]:
    """A sweep's job is named by its values of the swept keys."""
    parts = re.split(rf"(?:^| )({'|'.join(map(re.escape, keys))})=", name) if keys else []
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def _jobs_table(jobs: Sequence[RunFolder], swept: Collection[str]) -> str:
    finished = {job: job.metrics() for job in jobs if job.record()["status"] == "finished"}
    names = dict.fromkeys(name for job, own in finished.items() for name in headline(job.config()["task"]["name"], own))
    header = ["job", *map(as_markdown, [*swept, *names])]
    rows = [header, ["---"] * len(header)]
    for job in jobs:
        record, metrics = job.record(), finished.get(job, {})
        values = values_in_name(record["name"], swept)
        label = f"{record.get('job', '')}" + f" ({record['status']})" * (job not in finished)
        rows.append(
            [
                f"[{label}](#/runs/{record['mlflow_run_id']})" if record.get("mlflow_run_id") else label,
                *(as_markdown(values.get(key, "")) for key in swept),
                *(number(metrics[name]) if name in metrics else "" for name in names),
            ]
        )
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _what_is_swept(record: Mapping[str, Any]) -> str:
    swept = "; ".join(f"**{as_markdown(key)}** in {as_markdown(values)}" for key, values in record["swept"].items())
    return f"A sweep over {swept or 'one job'}."


def sweep_description(record: Mapping[str, Any]) -> str:
    return f"{_what_is_swept(record)} Its artifacts hold the summary.\n\n{_code(record['command'])}"


def jobs_page(record: Mapping[str, Any], jobs: Sequence[RunFolder], warnings: Sequence[str]) -> str:
    """A sweep's first screen. MLflow's own table of runs has no room for the swept keys beside the figures."""
    parts = [_what_is_swept(record), *(f"**Warning:** {as_markdown(message)}" for message in warnings)]
    return "\n\n".join([*parts, _jobs_table(jobs, record["swept"]), _code(record["command"])]) + "\n"


def section_dataset(run: RunFolder) -> Dataset:
    """Its digest follows the section's content, and not where its files lay."""
    section = run.config()["section"]
    files = {key: content for key, content in run.input_contents().items() if key.startswith("section.")}
    keys = {key: value for key, value in section.items() if f"section.{key}" not in files and key not in TIME_KEYS}
    digest = hashlib.sha256(repr(sorted(keys.items())).encode() + b"".join(files.values()))
    kind, source = ("local", {"uri": section["path"]}) if "path" in section else ("code", {"tags": {}})
    context = "training" if _learns_on_its_section(run.record()) else "eval"
    return Dataset(_section(run)[:250], digest.hexdigest()[:8], kind, json.dumps(source), context)
