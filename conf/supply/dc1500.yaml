# A 1500 V overhead line. The limits are those of EN 50163; the other figures are assumed.
name: dc1500
no_load_v: 1650  # assumed; a substation is this voltage behind source_ohm and a diode
source_ohm: 0.03  # assumed
loop_ohm_per_km: 0.04  # assumed; overhead line and return of one track together
taper_v: [1800, 1950]  # between these the power that a braking train gives falls linearly to 0
lowest_v: 1000  # a voltage under it is warned of
full_power_v: 1350  # under it a real train reduces its traction; assumed, after EN 50388
substations_m: null  # from the first stop driven; null is those of the line's tables, or else one at each station
inverter_v: null  # above this a substation takes power back; null is never
