"""Telling the user why a first run pauses."""

import contextlib
from collections.abc import Iterator

from numba.core import event

from trainctl.runs.console import say

NOTICE = "Compiling the train model for this machine. That takes up to half a minute, and is kept for later runs."


class _FirstCompilation(event.Listener):
    def __init__(self) -> None:
        self.told = False

    def on_start(self, event: event.Event) -> None:
        if not self.told and event.data["dispatcher"].py_func.__module__.startswith("trainctl."):
            self.told = True
            say(NOTICE)

    def on_end(self, event: event.Event) -> None:
        pass


@contextlib.contextmanager
def announcing_compilation() -> Iterator[None]:
    with event.install_listener("numba:compile", _FirstCompilation()):
        yield
