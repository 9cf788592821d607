"""`trainctl list`."""

import argparse
from pathlib import Path

from trainctl.config.options import Options


def list_options(words: list[str]) -> None:
    parser = argparse.ArgumentParser("trainctl list")
    parser.add_argument("--config-dir", "-cd", type=Path)
    print(Options(parser.parse_args(words).config_dir).listing())
