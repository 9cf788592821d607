"""A train whose gains and resistance differ from its data, as a train of its own that can be planned for."""

from dataclasses import replace

from trainctl.railway.train import ForceCurve, Train


def _scaled(curve: ForceCurve, factor: float) -> ForceCurve:
    return tuple((at, factor * value) for at, value in curve)


def scaled_train(train: Train, brake_gain: float, traction_gain: float, resistance_scale: float) -> Train:
    r0, r1, r2 = train.resistance_n
    return replace(
        train,
        max_traction_force_n=traction_gain * train.max_traction_force_n,
        max_traction_power_w=traction_gain * train.max_traction_power_w,
        max_acceleration_mps2=traction_gain * train.max_acceleration_mps2,
        traction_curve=_scaled(train.traction_curve, traction_gain),
        max_regenerative_force_n=brake_gain * train.max_regenerative_force_n,
        max_regenerative_power_w=brake_gain * train.max_regenerative_power_w,
        max_friction_force_n=brake_gain * train.max_friction_force_n,
        max_deceleration_mps2=brake_gain * train.max_deceleration_mps2,
        braking_curve=_scaled(train.braking_curve, brake_gain),
        regeneration_curve=_scaled(train.regeneration_curve, brake_gain),
        resistance_n=(resistance_scale * r0, resistance_scale * r1, resistance_scale * r2),
        tunnel_resistance=_scaled(train.tunnel_resistance, resistance_scale),
    )
