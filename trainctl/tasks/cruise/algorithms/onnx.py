"""A user's policy as an ONNX file."""

import importlib.util
import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.unguided.inputs import MEANINGS
from trainctl.tasks.cruise.unguided.outside import OutsidePolicy


@dataclass(frozen=True, kw_only=True)
class Onnx(OutsidePolicy):
    """Its first output is the action. What `trainctl export` writes gives the command instead."""

    is_random = False

    path: Path

    @cached_property
    def _session(self) -> Any:
        if not importlib.util.find_spec("onnxruntime"):
            raise InputError("algo=onnx needs the onnx extra. In trainctl's checkout: pip install '.[onnx]'")
        if not self.path.is_file():
            raise InputError(f"algo.path={self.path} is not a file. Name an ONNX file.")
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        try:
            return onnxruntime.InferenceSession(self.path, options, providers=["CPUExecutionProvider"])
        except Exception as error:  # ONNX Runtime's have no common base
            reason = str(error).partition("\n")[0][:200]
            raise InputError(
                f"algo.path={self.path} cannot be loaded ({reason}). Export it as one ONNX file, with its weights."
            ) from None

    @cached_property
    def gives_commands(self) -> bool:
        return self._session.get_outputs()[0].name == "command_mps2"

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        super().check(problem, weights)
        inputs = [(given.type, given.shape[1:]) for given in self._session.get_inputs()]
        if inputs != [("tensor(float)", [len(MEANINGS)])]:
            takes = " and ".join(f"{given.type} {given.shape}" for given in self._session.get_inputs())
            raise InputError(
                f"algo.path={self.path} takes {takes}, but trainctl/Cruise-v2 gives tensor(float) "
                f"[batch, {len(MEANINGS)}]. Export a policy for that, or name a guided learner's run with run=."
            )

    def act(self, observations: Floats) -> ArrayLike:
        (given,) = self._session.get_inputs()
        rows = given.shape[0]
        if not isinstance(rows, int):
            return self._session.run(None, {given.name: observations})[0]
        # Exporters fix the size of the batch unless they are told not to.
        batches = np.resize(observations, (math.ceil(len(observations) / rows), rows, len(MEANINGS)))
        actions = [np.atleast_1d(self._session.run(None, {given.name: batch})[0]) for batch in batches]
        return np.concatenate(actions)[: len(observations)]
