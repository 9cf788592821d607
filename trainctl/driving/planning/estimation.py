"""The gains and the resistance of real trains, from their speeds and the commands given. It never reads the draws."""

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.forces import Vehicle, running_resistance
from trainctl.railway.kernel import kernel
from trainctl.railway.motion import tick
from trainctl.railway.units import TICK_S

SPREADS = np.array([0.06, 0.06, 0.5])  # expected beforehand, of brake gain, traction gain and resistance scale
LOWEST, HIGHEST = np.array([0.5, 0.5, 0.0]), np.array([1.5, 1.5, 10.0])
FIRST_NOISE_MPS = 0.01  # of a decision's change of speed, until the residuals show it
LEAST_NOISE_MPS = 2e-4
LEARNED_AFTER = 8  # samples
MOVING_MPS = 0.3  # at a standstill the model is not linear in the factors


@kernel
def _samples(motions: Records, model: Vehicle, pieces: Records, rows: Records, speeds: Floats) -> Floats:
    """Replay the last decision on the model. For each train: the speed that each factor gave, and the model's miss."""
    samples = np.zeros((len(motions), 4))
    for index, motion in enumerate(motions):
        if min(motion.speed_mps, speeds[index]) < MOVING_MPS or rows[index, -1].time_s < 0:
            continue
        for row in rows[index]:
            position, speed, braking, traction = (
                motion.position_m,
                motion.speed_mps,
                motion.braking_work,
                motion.traction_work,
            )
            tick(motion, model, pieces, row.command_mps2, 0.0, False)
            pace = TICK_S / max(motion.position_m - position, 1e-9)
            mean_speed = (speed + motion.speed_mps) / 2
            samples[index, 0] -= (motion.braking_work - braking) * pace
            samples[index, 1] += (motion.traction_work - traction) * pace
            samples[index, 2] -= running_resistance(model, pieces[motion.piece].tunnel_resistance, mean_speed) * TICK_S
        samples[index, 3] = speeds[index] - motion.speed_mps
    return samples


class Estimator:
    """Least squares with a prior, for a fleet on one journey. The noise is estimated from the residuals."""

    def __init__(self, fleet: Fleet) -> None:
        self.course = fleet.journeys[0].course
        self.products, self.counts = np.zeros((len(fleet), 4, 4)), np.zeros(len(fleet))
        self.motions: Records | None = None

    def update(self, fleet: Fleet) -> Floats:
        """Call it at every decision. Returns (trains, 3): brake gain, traction gain and resistance scale."""
        if self.motions is not None:
            samples = _samples(
                self.motions, self.course.vehicle, self.course.pieces, fleet.rows, fleet.speed_mps.copy()
            )
            self.products += samples[:, :, None] * samples[:, None]
            self.counts += samples.any(1)
        self.motions = fleet.motions.copy()
        noise = np.full(len(fleet), FIRST_NOISE_MPS**2)
        normal, moment = self.products[:, :3, :3], self.products[:, :3, 3:]
        for _ in range(3):
            errors = np.linalg.solve(normal + noise[:, None, None] * np.diag(SPREADS**-2), moment)
            residual = self.products[:, 3, 3] + (errors * (normal @ errors - 2 * moment)).sum((1, 2))
            shown = np.maximum(residual / np.maximum(self.counts - 3, 1), LEAST_NOISE_MPS**2)
            noise = np.where(self.counts >= LEARNED_AFTER, shown, noise)
        return (1 + errors[:, :, 0]).clip(LOWEST, HIGHEST)
