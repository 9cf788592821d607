"""trainctl's flat Adam against torch's fused one, on a whole update of the learners' networks."""

import subprocess
import sys

import torch

from scripts.benchmarks.timing import seconds
from trainctl.learning.networks import mlp
from trainctl.learning.optimisers import Adam

START_UP = """
import time, torch
start = time.process_time()
torch.optim.Adam([torch.zeros(1, requires_grad=True)], fused=True).step()
print(time.process_time() - start)
"""


def _ratio(batch_size: int) -> float:
    ours, theirs, inputs = mlp(20, (64, 64), 1, "relu"), mlp(20, (64, 64), 1, "relu"), torch.randn(batch_size, 20)
    flat, fused = Adam(ours.parameters(), 1e-4), torch.optim.Adam(theirs.parameters(), 1e-4, fused=True)

    def with_flat() -> None:
        for _ in range(200):
            flat.minimise(ours(inputs).square().mean())

    def with_fused() -> None:
        for _ in range(200):
            fused.zero_grad()
            theirs(inputs).square().mean().backward()
            fused.step()

    return seconds(with_fused) / seconds(with_flat)


def main() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    for batch_size in (128, 256, 512):
        print(f"An update of {batch_size} rows takes {_ratio(batch_size):.2f} times as long with torch's fused Adam")
    start_s = float(subprocess.check_output([sys.executable, "-c", START_UP]))
    print(f"Its first use also costs {start_s:.1f} s of imports")
