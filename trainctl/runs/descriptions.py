"""What a person reads about a run or a sweep in MLflow's UI."""

import hashlib
import json
import re
from collections.abc import Mapping
from typing import Any

from trainctl.runs.console import number
from trainctl.runs.folder import RunFolder
from trainctl.runs.glossary import headline
from trainctl.runs.store import Dataset

TIME_KEYS = ("trip_time_s", "slack_pct", "trip_id")  # in the section's group, but no part of its data


def as_markdown(value: object) -> str:
    """Users' text stays text in Markdown."""
    return re.sub(
        r"[^\w\s.,=%+'()/-]|(?<!\w)_|_(?!\w)", lambda mark: f"&#{ord(mark[0])};", " ".join(str(value).split())
    )


def _code(command: str) -> str:
    return "\n".join(f"    {line}" for line in command.splitlines())


def _section(run: RunFolder) -> str:
    return str(run.record().get("section") or run.config()["section"]["name"])


def run_description(run: RunFolder) -> str:
    record, config = run.record(), run.config()
    task = config["task"]["name"]
    algo, train = (as_markdown(config[group]["name"]) for group in ("algo", "train"))
    did = "Trained" if record["verb"] == "train" and run.policy.exists() else "Ran"
    parts = [f"{did} **{algo}** for {as_markdown(task)} on **{as_markdown(_section(run))}**, with the train {train}."]
    if record["status"] == "finished":
        metrics = run.metrics()
        parts.append(", ".join(f"{as_markdown(name)} **{number(metrics[name])}**" for name in headline(task, metrics)))
        parts += [f"**Warning:** {as_markdown(concern.message)}" for concern in run.concerns()]
    elif record.get("error"):
        parts.append(f"**Failed:** {as_markdown(record['error'])}")
    return "\n\n".join([*parts, _code(record["command"])])


def sweep_description(record: Mapping[str, Any]) -> str:
    swept = "; ".join(f"**{as_markdown(key)}** in {as_markdown(values)}" for key, values in record["swept"].items())
    return f"A sweep over {swept or 'one job'}. Its artifacts hold the summary.\n\n{_code(record['command'])}"


def section_dataset(run: RunFolder) -> Dataset:
    """Its digest follows the section's content, and not where its files lay."""
    section = run.config()["section"]
    files = {key: content for key, content in run.input_contents().items() if key.startswith("section.")}
    keys = {key: value for key, value in section.items() if f"section.{key}" not in files and key not in TIME_KEYS}
    digest = hashlib.sha256(repr(sorted(keys.items())).encode() + b"".join(files.values()))
    kind, source = ("local", {"uri": section["path"]}) if "path" in section else ("code", {"tags": {}})
    context = "training" if run.record()["verb"] == "train" else "eval"
    return Dataset(_section(run)[:250], digest.hexdigest()[:8], kind, json.dumps(source), context)
