import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from tests.examples import run_examples

DOCS = Path(__file__).parents[1] / "docs"
README = DOCS.parent / "README.md"


@pytest.mark.slow
@pytest.mark.parametrize("page", ["extending.md", "own-data.md", "timetables.md"])
def test_the_pages_examples_run(trainctl, undrawn, page):
    shutil.copytree(DOCS, "docs")
    assert run_examples(trainctl, DOCS / page) >= 3


@pytest.mark.slow
def test_the_readmes_commands_end_without_a_warning(trainctl, undrawn):
    shutil.copytree(DOCS, "docs")
    commands = re.findall(r"^trainctl (train .*)", README.read_text(encoding="utf-8"), re.MULTILINE)
    assert len(commands) == 3
    for command in commands:
        result = trainctl(*shlex.split(command, comments=True))
        assert result.status == 0, result.err
        assert "warning" not in result.err


@pytest.mark.slow
def test_the_example_for_stable_baselines3_learns(trainctl, undrawn):
    runpy.run_path(str(DOCS / "examples/with_sb3.py"))


def test_every_link_leads_to_a_file_and_a_heading():
    for page in [README, *DOCS.glob("*.md")]:
        prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / name if name else page
            assert target.exists(), f"{page.name}: {name}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
                assert anchor in slugs, f"{page.name}: {name}#{anchor}"
