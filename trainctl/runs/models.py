"""An exported policy as an MLflow model, which can be registered, and loaded with `mlflow.pyfunc`."""

import shutil
import tempfile
import warnings
from importlib.metadata import version
from pathlib import Path

import numpy as np

from trainctl.runs.artifacts import folder_at
from trainctl.runs.store import Store

NAME = "policy"


def _save(onnx_file: Path, inputs: np.ndarray, outputs: np.ndarray, run_id: str, model_id: str, into: Path) -> None:
    import mlflow.onnx
    import onnx
    from mlflow.models import Model, infer_signature

    model = onnx.load(onnx_file)
    mlflow.onnx.save_model(
        model,
        str(into),
        mlflow_model=Model(run_id=run_id, model_id=model_id),
        signature=infer_signature(inputs, {model.graph.output[0].name: outputs}),
        pip_requirements=[f"{name}=={version(name)}" for name in ("onnx", "onnxruntime")],
        onnx_execution_providers=["CPUExecutionProvider"],
        save_as_external_data=False,
    )


def log_model(store: Store, run_id: str, onnx_file: Path, inputs: np.ndarray, outputs: np.ndarray) -> str:
    """Log the file as an output of its run, and return the model's URI. The example gives its signature."""
    client = store.client
    from mlflow.entities import LoggedModelOutput, LoggedModelStatus

    model = client.create_logged_model(client.get_run(run_id).info.experiment_id, NAME, run_id)
    status = LoggedModelStatus.FAILED
    try:
        with tempfile.TemporaryDirectory() as staged, warnings.catch_warnings(action="ignore"):
            _save(onnx_file, inputs, outputs, run_id, model.model_id, saved := Path(staged, NAME))
            if folder := folder_at(store, model.artifact_location):
                shutil.copytree(saved, folder, dirs_exist_ok=True)
            else:
                client.log_model_artifacts(model.model_id, str(saved))
        client.log_outputs(run_id, [LoggedModelOutput(model.model_id, 0)])
        status = LoggedModelStatus.READY
    finally:
        client.finalize_logged_model(model.model_id, status)
    return model.model_uri
