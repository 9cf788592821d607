"""Runs that cost little, and stopping one at a known point."""

import os

from trainctl.runs import reporter

UNTUNED = ("task.allowances=false", "task.step_sizes={fixed: 0.14, variable: 7.1, gradient: 1e-7, newton: 0.12}")
PARKING = ("algo=fixed_strategy", "task.stops=20", *UNTUNED)


def stop_at_checkpoint(monkeypatch, number, signal_number):
    """Send this process a real signal as the run reaches that checkpoint."""
    original, calls = reporter.RunReporter.checkpoint, []

    def checkpoint(self, state):
        calls.append(None)
        if len(calls) == number:
            os.kill(os.getpid(), signal_number)
        original(self, state)

    monkeypatch.setattr(reporter.RunReporter, "checkpoint", checkpoint)
