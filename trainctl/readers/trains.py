"""A train from a file in any format."""

from pathlib import Path

from trainctl.errors import InputError
from trainctl.railway.train import Train
from trainctl.readers import railtoolkit, ttobench
from trainctl.readers.nodes import read_nodes


def read_train_file(path: Path, train_id: str | None = None) -> Train:
    root = read_nodes(path)
    if railtoolkit.is_railtoolkit(root):
        return railtoolkit.train(root, train_id)
    if train_id is not None:
        raise InputError(f"train.id={train_id} chooses within railtoolkit files, but {path} holds one train. Drop it.")
    return ttobench.train(root)
