"""Make the tables and figures of docs/results.md: `python -m scripts.reproduce [TOPIC ...]`."""

import importlib
import re
import sys
from pathlib import Path

from scripts.common import TTOBENCH

PAGE = Path("docs/results.md")
TOPICS = ("restricted", "guided", "cruise", "weights", "lines", "own_data", "parking", "curves", "tracking", "paper")


def fill(name: str, text: str) -> None:
    """Replace what stands between a table's two marks on the page."""
    print(f"\n{name}\n{text}", flush=True)
    marks = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page, found = marks.subn(lambda match: f"{match[1]}{text}\n{match[2]}", PAGE.read_text(encoding="utf-8"))
    if not found:
        sys.exit(f"{PAGE} has no mark <!-- {name} -->.")
    PAGE.write_text(page, encoding="utf-8")


def main(topics: list[str]) -> None:
    if unknown := set(topics) - set(TOPICS):
        sys.exit(f"{', '.join(unknown)} is not a topic. Choose from: {', '.join(TOPICS)}.")
    for topic in topics or TOPICS:
        if topic in ("lines", "own_data") and not TTOBENCH.is_dir():
            print(f"Skipping {topic}: set TTOBENCH to a folder with TTOBench's tracks/ and trains/.")
            continue
        for name, text in importlib.import_module(f"scripts.results.{topic}").tables().items():
            fill(name, text)


if __name__ == "__main__":
    main(sys.argv[1:])
