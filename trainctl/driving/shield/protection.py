"""One tick of the shield: the rules of driving, momentum, the final stop and the ceiling, in that order."""

from trainctl.driving.shield.approach import eased
from trainctl.driving.shield.ceiling import highest_safe
from trainctl.driving.shield.momentum import lowest_safe
from trainctl.driving.shield.rules import coast_first, crawl_command, ramp, stops_in_one_go
from trainctl.driving.shield.safe_speed import at_safe_speed
from trainctl.driving.shield.state import ARRIVAL_M, Shield
from trainctl.driving.shield.stop import estimate_brake_gain, final_command, remember
from trainctl.railway.arrays import Records
from trainctl.railway.kernel import inner_kernel
from trainctl.railway.motion import Motion

GENTLEST_STOP_MPS2 = 0.2


@inner_kernel
def by_the_rules(
    shield: Shield, motion: Motion, pieces: Records, cells: Records | None, wanted: float, aims_anew: bool
) -> float:
    """The command before the ceiling has its say. Unless it `aims_anew`, a final braking keeps its rate."""
    estimate_brake_gain(shield, motion.speed_mps)
    left_m = pieces[-1].start_m - motion.position_m
    if motion.speed_mps == 0 and left_m > ARRIVAL_M:
        shield.final = False
    command = min(max(wanted, -shield.model.max_braking), shield.model.max_traction)
    if not shield.final:
        least, opposing = crawl_command(shield, motion, pieces)
        # A policy that brakes to a crawl this near the mark is stopping there, not stalling.
        stopping = 2 * (GENTLEST_STOP_MPS2 + max(opposing, 0.0)) * left_m < motion.speed_mps**2
        if command < min(least, 0.0) and stopping and stops_in_one_go(motion, pieces):
            shield.final, shield.final_level = True, shield.command
        command = coast_first(max(command, least), shield.direction, shield.coasted_ticks)
        if motion.position_m < shield.momentum_until_m:
            command = coast_first(
                lowest_safe(shield, motion, pieces, cells, command), shield.direction, shield.coasted_ticks
            )
        if shield.keeps_limits:
            command = eased(shield, motion, pieces, command)
    if shield.final:
        if aims_anew:
            command = final_command(shield, motion, pieces)
        else:
            command = ramp(shield.command, shield.final_level, shield.direction, shield.coasted_ticks)
        if motion.position_m < shield.final_momentum_until_m:
            command = coast_first(
                lowest_safe(shield, motion, pieces, cells, command), shield.direction, shield.coasted_ticks
            )
    if shield.safe_speed_beta > 0 and at_safe_speed(shield, motion, pieces):
        return -shield.model.max_braking
    return command


@inner_kernel
def protect(shield: Shield, motion: Motion, pieces: Records, cells: Records | None, wanted: float) -> float:
    """The command to give on this tick, when the policy wants `wanted`.

    Of the real train it uses the position, the speed and its own record of the commands given.
    """
    command = by_the_rules(shield, motion, pieces, cells, wanted, True)
    command, for_mark = highest_safe(shield, motion, pieces, command)
    if for_mark and command < 0 and not shield.final:
        shield.final, shield.final_level = True, -shield.cautious.brake_gain * shield.model.max_braking
    remember(shield, motion, pieces, command)
    return command
