# The 60 t, 25 m metro train of Chen et al. Its other figures are assumed.
name: metro_60t
mass_kg: 60000
length_m: 25
rotating_mass_factor: 0
max_traction_mps2: 1.25  # enough for the paper's 1.1 m/s² against resistance
max_braking_mps2: 1.25
max_traction_power_kw: null
resistance_n_per_kn: [1.244, 0.0145, 0.000136]  # as dkz32
load_kg: 0
auxiliary_kw: 0
max_speed_kmh: null
traction_curve_kn: null  # [[km/h, kN], ...] or the path of a table, as are the next two
braking_curve_kn: null
regeneration_curve_kn: null
curve: null  # chooses where a table has several curves, such as 750 for that voltage
traction_dead_time_s: 0
traction_lag_s: 0
braking_dead_time_s: 0
braking_lag_s: 0
traction_efficiency: 0.85
regeneration_efficiency: 0.6
