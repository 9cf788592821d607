"""A user's policy as an ONNX file."""

import importlib.util
import json
import math
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from trainctl.errors import InputError, warn
from trainctl.learning.monitor import Weights
from trainctl.own_modules import is_library, top_of
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.actions import EASED, Actions
from trainctl.tasks.cruise.inputs.joined import SETS
from trainctl.tasks.cruise.priced.outside import SETTINGS_NOTE, OutsidePolicy, Settings, track_of
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.timekeeping import Timekeeping


def _is_in_a_library(name: str) -> bool:
    """Whether this input is an installed package's function. A file from elsewhere must not call just any."""
    found = None if name in SETS else importlib.util.find_spec(top_of(name))
    places = [found.origin] if found and found.origin else list(found.submodule_search_locations or ()) if found else []
    return any(place in ("built-in", "frozen") or is_library(place) for place in places)


@dataclass(frozen=True, kw_only=True)
class Onnx(OutsidePolicy):
    is_random = False

    path: Path
    inputs: tuple[str, ...] | None = None  # None is those that the file was exported with
    timekeeping: Timekeeping | None = None  # likewise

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
    def settings(self) -> Settings:
        note = self._session.get_modelmeta().custom_metadata_map.get(SETTINGS_NOTE)
        gives_commands = self._session.get_outputs()[0].name == "command_mps2"
        try:
            noted = json.loads(note or "{}")
            actions = Actions(**noted.pop("actions")) if "actions" in noted else EASED
            settings = Settings(**noted, actions=None if gives_commands else actions)
        except (ValueError, TypeError, AttributeError):
            raise InputError(f"algo.path={self.path} has a damaged note {SETTINGS_NOTE}. Export it anew.") from None
        listed = f"[{','.join(settings.inputs)}]"
        if self.inputs is None and any(map(_is_in_a_library, settings.inputs)):
            raise InputError(
                f"algo.path={self.path} asks for installed code. If you trust it, add algo.inputs={listed}."
            )
        if note and self.inputs not in (None, tuple(settings.inputs)):
            message = f"algo.path={self.path} learned with algo.inputs={listed}, and is given others."
            warn(f"{message} Unless you have only renamed them, drop algo.inputs.")
        if note and self.timekeeping not in (None, settings.timekeeping):
            raise InputError(f"algo.path={self.path} has {settings.timekeeping} timekeeping. Drop algo.timekeeping.")
        inputs = settings.inputs if self.inputs is None else self.inputs
        return settings._replace(inputs=inputs, timekeeping=self.timekeeping or settings.timekeeping)

    @cached_property
    def stands_alone(self) -> bool:
        takes = [(given.name, given.shape[1:]) for given in self._session.get_inputs()]
        return self.settings.timekeeping == "learned" and takes == [("state", [5])]

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        super().check(problem, weights)
        if self.stands_alone:
            held = json.loads(self._session.get_modelmeta().custom_metadata_map.get("section", "{}"))
            if any(not track_of(journey.course.section).items() <= held.items() for journey in problem.journeys):
                warn(f"algo.path={self.path} holds another section, and drives as if on that. Train it on this one.")

    def check_inputs(self, count: int) -> None:
        if self.stands_alone:
            return
        if [(given.type, given.shape[1:]) for given in self._session.get_inputs()] != [("tensor(float)", [count])]:
            takes = " and ".join(f"{given.type} {given.shape}" for given in self._session.get_inputs())
            raise InputError(
                f"algo.path={self.path} takes {takes}, but algo.inputs=[{','.join(self.settings.inputs)}] gives "
                f"tensor(float) [batch, {count}]. List the inputs that it learned with on trainctl/Cruise-v2 and "
                "set algo.timekeeping as it was there, or name a guided learner's run with run=."
            )

    def act(self, observations: Floats) -> ArrayLike:
        (given,) = self._session.get_inputs()
        rows = given.shape[0]
        if not isinstance(rows, int):
            return self._session.run(None, {given.name: observations})[0]
        # Exporters fix the size of the batch unless they are told not to.
        batches = np.resize(observations, (math.ceil(len(observations) / rows), rows, observations.shape[1]))
        actions = [np.atleast_1d(self._session.run(None, {given.name: batch})[0]) for batch in batches]
        return np.concatenate(actions)[: len(observations)]
