"""Reading one of TTOBench's files by its path."""

from trainctl.readers import ttobench
from trainctl.readers.nodes import read_nodes


def read_track(path):
    return ttobench.line(read_nodes(path))


def read_train(path):
    return ttobench.train(read_nodes(path))
