# A 750 V third rail, as on the Yizhuang line. The limits are those of EN 50163; the other figures are assumed.
name: dc750
no_load_v: 850  # assumed; a substation is this voltage behind source_ohm and a diode
source_ohm: 0.02  # assumed
loop_ohm_per_km: 0.025  # assumed; conductor rail and return of one track together
taper_v: [900, 1000]  # between these the power that a braking train gives falls linearly to 0
lowest_v: 500  # a voltage under it is warned of
full_power_v: 600  # under it a real train reduces its traction; assumed, after EN 50388
substations_m: null  # from the first stop driven; null is those of the line's tables, or else one at each station
inverter_v: null  # above this a substation takes power back; null is never
