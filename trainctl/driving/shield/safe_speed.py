"""Zhou et al.'s rule for the speed limits, which `task.shield=paper` puts in the place of the shield's prediction."""

from trainctl.driving.shield.state import Shield
from trainctl.railway.arrays import Records
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion


@inner_kernel
def at_safe_speed(shield: Shield, motion: Motion, pieces: Records) -> bool:
    """Whether the train has reached the present limit, or the safe speed before a lower one that follows it.

    Their Eq. 16 gives the safe speed as √(β·limit² + 2·braking·distance). It allows for delay and gradient only by β.
    """
    limit, square = pieces[motion.piece].limit_mps, motion.speed_mps**2
    if motion.speed_mps >= limit:
        return True
    for piece in pieces[motion.piece + 1 : -1]:
        if piece.limit_mps != limit:
            braked = 2 * shield.model.max_braking * (piece.start_m - motion.position_m)
            return piece.limit_mps < limit and square >= shield.safe_speed_beta * piece.limit_mps**2 + braked
    return False
