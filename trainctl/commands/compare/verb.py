"""`trainctl compare`."""

from pathlib import Path

from trainctl.commands.compare.summary import summarise
from trainctl.errors import InputError
from trainctl.runs import lookup
from trainctl.runs.console import say, shortened
from trainctl.runs.folder import OUTPUTS, claim_folder


def compare(words: list[str]) -> None:
    places = [word.partition("=")[2] for word in words if word.startswith("output_dir=")]
    references = [word for word in words if not word.startswith("output_dir=")]
    if not references:
        raise InputError("there is nothing to compare. Name runs or a sweep: trainctl compare RUN RUN")
    finished = lookup.finished_runs(map(lookup.find, references))
    wanted = Path(places[-1]).expanduser().absolute() if places else None
    for path in summarise(finished, claim_folder(wanted, Path.cwd() / OUTPUTS, "compare")):
        say(f"Wrote {shortened(path)}")
