"""Make the tables and figures of the manual and the README: `python -m scripts.reproduce [TOPIC ...]`."""

import importlib
import re
import sys
from pathlib import Path

from scripts.common import TTOBENCH

PAGES = (Path("docs/results.md"), Path("docs/papers.md"), Path("docs/service.md"), Path("README.md"))
TOPICS = (
    "restricted",
    "additions",
    "suites",
    "headline",
    "stored",
    "own_clock",
    "weights",
    "lines",
    "own_data",
    "parking",
    "curves",
    "tracking",
    "service",
    "zhou",
    "chen",
    "guo",
    "pictures",
)


def fill(name: str, text: str) -> bool:
    """Replace what stands between a table's two marks. False if no page has them."""
    print(f"\n{name}\n{text}", flush=True)
    marks = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    for path in PAGES:
        page, found = marks.subn(lambda match: f"{match[1]}{text}\n{match[2]}", path.read_text(encoding="utf-8"))
        if found:
            path.write_text(page, encoding="utf-8")
            return True
    return False


def main(topics: list[str]) -> None:
    if unknown := set(topics) - set(TOPICS):
        sys.exit(f"{', '.join(unknown)} is not a topic. Choose from: {', '.join(TOPICS)}.")
    unmarked = []
    for topic in topics or TOPICS:
        if topic == "own_data" and not TTOBENCH.is_dir():
            print(f"Skipping {topic}: set TTOBENCH to a folder with TTOBench's tracks/ and trains/.")
            continue
        for name, text in importlib.import_module(f"scripts.results.{topic}").tables().items():
            if not fill(name, text):
                unmarked.append(f"<!-- {name} -->")
    if unmarked:
        sys.exit(f"{' and '.join(map(str, PAGES))} lack the marks {', '.join(unmarked)}.")


if __name__ == "__main__":
    main(sys.argv[1:])
