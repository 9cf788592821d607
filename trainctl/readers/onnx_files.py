"""An ONNX model may keep its weights in files beside it, as torch's exporter does by default."""

import importlib.util
from pathlib import Path


def with_external_weights(path: Path) -> bytes | None:
    """The whole model as one file. None if it is that already, or is no ONNX model."""
    if not (path.is_file() and b"\n\x08location" in path.read_bytes() and importlib.util.find_spec("onnx")):
        return None
    import onnx

    return onnx.load(path, format="protobuf").SerializeToString()
