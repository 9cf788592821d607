"""`trainctl export`: a stored neural policy as ONNX."""

import importlib.util
import logging
import os
import warnings
from pathlib import Path

import numpy as np

from trainctl.commands.request import Request
from trainctl.config.arguments import Arguments
from trainctl.config.job import Job
from trainctl.errors import InputError, RunError, warn
from trainctl.own_code import trying
from trainctl.runs import lookup
from trainctl.runs.console import say, shortened
from trainctl.runs.folder import RunFolder
from trainctl.runs.mirror import Mirror
from trainctl.runs.models import log_model
from trainctl.runs.provenance import pointing_to_code, warn_of_changed_code
from trainctl.runs.storage import FORMAT_VERSION, write_atomically, write_table
from trainctl.runs.store import Store, StoreError, reaching
from trainctl.tasks.base import Export
from trainctl.version import __version__

TOLERANCE = 1e-5


def to_onnx(policy: Export) -> tuple[bytes, np.ndarray, float]:
    """The model, its outputs for the example inputs, and their largest difference from torch's."""
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime
    import torch

    onnxruntime.disable_telemetry_events()
    network, example = policy.network.eval(), torch.from_numpy(policy.example)
    logging.getLogger("torch.onnx").setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        program = torch.onnx.export(
            network,
            (torch.cat([example[:1]] * 2),),
            input_names=[policy.input_name],
            output_names=[policy.output_name],
            dynamic_shapes=({0: torch.export.Dim("batch", max=2**31)},),
            dynamo=True,
            optimize=False,  # its fusion of two clips leaves a broken graph
            verbose=False,
        )
    assert program is not None
    model = program.model_proto
    for node in model.graph.node:
        del node.metadata_props[:]  # stack traces, with this machine's paths
    for key, value in {"trainctl": __version__, "format_version": str(FORMAT_VERSION), **policy.description}.items():
        model.metadata_props.add(key=key, value=value)
    data = model.SerializeToString()
    session = onnxruntime.InferenceSession(data, providers=["CPUExecutionProvider"])
    outputs = session.run(None, {policy.input_name: policy.example})[0]
    with torch.no_grad():
        return data, outputs, float(np.abs(outputs - network(example).numpy()).max())


def _write_check(path: Path, policy: Export, outputs: np.ndarray) -> None:
    """Write the example inputs with the outputs that they must give, by which a port of the policy can be checked."""
    names = policy.columns or [f"{policy.input_name}[{index}]" for index in range(policy.example.shape[1])]
    write_table(path, {**dict(zip(names, policy.example.T, strict=True)), policy.output_name: outputs})
    say(f"Wrote {shortened(path)}")


def _log(store: Store, run: RunFolder, inputs: np.ndarray, outputs: np.ndarray) -> None:
    """Add the new files to the run in MLflow, and the policy as a model."""
    mirror = Mirror(store, run)
    if mirror.close(run.record()["status"], run.history()) and mirror.run_id:
        try:
            with reaching(store):
                say(f"MLflow model {log_model(store, mirror.run_id, run.path / 'policy.onnx', inputs, outputs)}")
        except StoreError as error:
            warn(f"{error}. To log the model later, export it again.")


def export(words: list[str]) -> None:
    arguments = Arguments.split(words)
    if arguments.run is None or arguments.words:
        raise InputError("trainctl export takes one run and nothing else: trainctl export run=RUN")
    path = lookup.find_run(arguments.run)
    if not all(map(importlib.util.find_spec, ("onnx", "onnxscript", "onnxruntime"))):
        raise InputError("trainctl export needs the onnx extra. In trainctl's checkout: pip install '.[onnx]'")
    run = RunFolder(path)
    request = Request.continuing(run.record(), arguments.config_dir)
    with pointing_to_code(path):
        job, weights = Job.prepare(run.runnable_config() | {"device": "cpu"}, request.options), run.weights()
    if weights is None and run.record()["status"] != "finished":
        raise InputError(f"{path} has no policy yet. Finish it: trainctl train resume={path}")
    with pointing_to_code(path), trying():
        policy = job.algo.export(job.known, weights)
    warn_of_changed_code(path)
    try:
        data, outputs, difference = to_onnx(policy)
    except Exception as error:  # those of torch's exporter and of ONNX Runtime have no common base
        while error.__cause__:
            error = error.__cause__  # type: ignore[assignment]
        reason = str(error).strip().partition("\n")[0][:300]
        raise RunError(
            f"the policy's network cannot be written as ONNX ({reason}). "
            "Build it from torch's own operations, with no branch that depends on an input's value."
        ) from None
    if not difference <= TOLERANCE:
        raise RunError(
            f"ONNX Runtime differs from torch by {difference:.1e}, so nothing was written. Please report it."
        )
    write_atomically(path / "policy.onnx", data)
    say(f"Wrote {shortened(path / 'policy.onnx')}")
    if policy.example.ndim == 2:  # pictures would make no table
        _write_check(path / "policy_check.csv", policy, outputs)
    _log(request.store, run, policy.example, outputs)
    say(f"Over {len(policy.example)} inputs of a run, ONNX Runtime is within {difference:.1e} of torch.\n")
    for key, meaning in policy.description.items():
        say(f"  {key:16} {meaning}")
