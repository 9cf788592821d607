"""`trainctl compare`."""

from pathlib import Path

from trainctl.commands.compare.summary import summarise
from trainctl.errors import InputError
from trainctl.runs import lookup
from trainctl.runs.console import complain, say, shortened
from trainctl.runs.folder import OUTPUTS, RunFolder, claim_folder
from trainctl.runs.sweep_folder import SweepFolder


def compare(words: list[str]) -> None:
    places = [word.partition("=")[2] for word in words if word.startswith("output_dir=")]
    references = [word for word in words if not word.startswith("output_dir=")]
    if not references:
        raise InputError("there is nothing to compare. Name runs or a sweep: trainctl compare RUN RUN")
    runs: list[RunFolder] = []
    for path in dict.fromkeys(map(lookup.find, references)):
        runs += [RunFolder(path)] if (path / "run.json").exists() else SweepFolder(path).runs()
    finished = [run for run in dict.fromkeys(runs) if run.record()["status"] == "finished"]
    if not finished:
        raise InputError("none of these runs has finished. Go on with one: trainctl train resume=RUN")
    for run in runs:
        if run not in finished:
            complain("warning", f"{shortened(run.path)} is {run.record()['status']}, and is left out.")
    wanted = Path(places[-1]).expanduser().absolute() if places else None
    for path in summarise(finished, claim_folder(wanted, Path.cwd() / OUTPUTS, "compare")):
        say(f"Wrote {shortened(path)}")
