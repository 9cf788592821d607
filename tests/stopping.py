"""Stopping a run at a known point."""

import os

from trainctl.runs import reporter


def stop_at_checkpoint(monkeypatch, number, signal_number):
    """Send this process a real signal as the run reaches that checkpoint."""
    original, calls = reporter.RunReporter.checkpoint, []

    def checkpoint(self, state):
        calls.append(None)
        if len(calls) == number:
            os.kill(os.getpid(), signal_number)
        original(self, state)

    monkeypatch.setattr(reporter.RunReporter, "checkpoint", checkpoint)
