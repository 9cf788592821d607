"""`python -m scripts.bench [PART ...]`, on a machine with nothing else to do."""

import importlib
import sys

import scripts.common  # noqa: F401  sets the threads before NumPy loads

PARTS = ("simulator", "optimum", "tasks", "files", "race", "adam", "classic_control", "suite", "service")

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"{', '.join(unknown)} is not a part. Choose from: {', '.join(PARTS)}.")
    for part in sys.argv[1:] or PARTS:
        importlib.import_module(f"scripts.benchmarks.{part}").main()
