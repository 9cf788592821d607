"""Running the examples of a manual page."""

import re
import runpy
import shlex
from pathlib import Path


def run_examples(trainctl, page):
    """A block after a line `path`: is saved there. Python files at the top level, and commands, are run."""
    ran = 0
    for name, kind, code in re.findall(
        r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL
    ):
        if name:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(code, encoding="utf-8")
            if kind == "python" and "/" not in name:
                runpy.run_path(name)
        for line in code.splitlines() if kind == "sh" else ():
            result = trainctl(*shlex.split(line, comments=True)[1:])
            assert result.status == 0, result.err
            ran += 1
    return ran
