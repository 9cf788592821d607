"""The parts of `make bench`. Each prints its figures; ratios are taken within one run."""
