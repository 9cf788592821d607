"""MLflow's web UI on the store of the working folder."""

import os
import socket
import sys
from pathlib import Path

from trainctl.errors import InputError
from trainctl.runs.console import say
from trainctl.runs.store import Store, set_environment

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 5000


def _is_free(port: int) -> bool:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError:
            return False
    return True


def serve(port: int | None) -> None:
    """Becomes the server, so that Ctrl-C reaches it directly."""
    store = Store.of(Path.cwd())
    if store.uri.startswith(("http://", "https://")):
        say(f"MLFLOW_TRACKING_URI names a server, which has its own UI: {store}")
        return
    if store.path is not None and not store.path.exists():
        raise InputError(f"there is no store at {store.path} yet. Run trainctl train here first.")
    if port is not None and not 0 < port < 65536:
        raise InputError(f"--port {port} is out of range. Use 1 to 65535.")
    free = next(filter(_is_free, [port] if port else range(DEFAULT_PORT, DEFAULT_PORT + 100)), None)
    if free is None:
        raise InputError(f"port {port or DEFAULT_PORT} is in use. Name another: trainctl ui --port PORT")
    set_environment()
    os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")  # workers for features that runs never use
    say(f"MLflow's UI for {store} will be at http://{LOOPBACK}:{free} in a few seconds. Ctrl-C stops it.")
    options = ["--backend-store-uri", store.uri, "--host", LOOPBACK, "--port", str(free), "--workers", "1"]
    os.execv(sys.executable, [sys.executable, "-m", "mlflow", "server", *options])
