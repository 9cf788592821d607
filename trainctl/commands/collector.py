"""Python's cycle collector, for the processes that trainctl owns."""

import atexit
import functools
import gc


@functools.cache
def relax_collector() -> None:
    """Torch and MLflow bring many lasting objects. Searching them costs seconds, on import and at exit."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
