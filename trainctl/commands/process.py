"""The process as a whole: tuned where trainctl owns it, and left as it was where trainctl is a guest."""

import atexit
import contextlib
import functools
import gc
import logging
import os
import random
import signal
import sys
import threading
from collections.abc import Iterator

from trainctl.errors import RunError
from trainctl.own_modules import importing

_turn = threading.RLock()


@functools.cache
def tune_own_process() -> None:
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")  # the arrays are small; a sweep's jobs inherit this too
    # Torch and MLflow bring many lasting objects. Searching them costs seconds, on import and at exit.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


@contextlib.contextmanager
def keeping_surroundings() -> Iterator[None]:
    """The environment, the import path, the user's modules, and the levels of the loggers that trainctl quietens."""
    from trainctl.runs.store import QUIET_LOGGERS

    environment, path = dict(os.environ), list(sys.path)
    levels = {logger: logger.level for logger in map(logging.getLogger, (*QUIET_LOGGERS, None))}
    try:
        with importing():
            yield
    finally:
        for name in os.environ.keys() - environment.keys():
            del os.environ[name]
        os.environ.update({name: value for name, value in environment.items() if os.environ.get(name) != value})
        sys.path[:] = path
        for logger, level in levels.items():
            logger.setLevel(level)


@contextlib.contextmanager
def _keeping_numerics() -> Iterator[None]:
    """One thread and exact denormals within, as on the command line; the host's settings and random state after."""
    import numpy as np
    import scipy.linalg  # noqa: F401  whose BLAS has to be loaded to be limited
    import torch
    from threadpoolctl import threadpool_limits

    threads, flushes = torch.get_num_threads(), sys.float_info.min / 2 == 0
    pythons, numpys = random.getstate(), np.random.get_state()
    try:
        with threadpool_limits(1), torch.random.fork_rng(devices=[]), torch.enable_grad():
            torch.set_flush_denormal(False)
            yield
    finally:
        torch.set_num_threads(threads)
        torch.set_flush_denormal(flushes)
        random.setstate(pythons)
        np.random.set_state(numpys)


@contextlib.contextmanager
def as_guest() -> Iterator[None]:
    """Runs from several threads take turns, since what they set holds for the whole process."""
    from trainctl.runs.compiling import announcing_compilation
    from trainctl.runs.signals import Interrupted

    try:
        with _turn, keeping_surroundings(), _keeping_numerics(), announcing_compilation():
            yield
    except Interrupted as stop:
        number = stop.signal_number
    else:
        return
    signal.raise_signal(number)  # the run has saved itself; now it is the host's turn
    raise RunError(f"the run was stopped by {signal.Signals(number).name}.")
