# Beijing's six-car DKZ32, with dead time and lag. From Zhou et al., Table I, unless marked.
name: dkz32
mass_kg: 199000
rotating_mass_factor: 0.06  # assumed
length_m: 0  # a point, as in the paper
max_traction_mps2: 0.6  # the paper's expert rules
max_braking_mps2: 1.0
max_traction_power_kw: null
resistance_n_per_kn: [1.244, 0.0145, 0.000136]  # d1 + d2·V + d3·V², V in km/h
load_kg: 0
auxiliary_kw: 0
max_speed_kmh: null
traction_curve_kn: null  # [[km/h, kN], ...] or the path of a table, as are the next two
braking_curve_kn: null
regeneration_curve_kn: null
curve: null  # chooses where a table has several curves, such as 750 for that voltage
# By the table's labels. The paper's Eq. 8 as printed has the dead times and the lags the other way round.
traction_dead_time_s: 1.0
traction_lag_s: 0.4
braking_dead_time_s: 0.8
braking_lag_s: 0.4
traction_efficiency: 0.85  # assumed
regeneration_efficiency: 0.6  # assumed
vehicles:  # mass in kg; sway in mm, as amplitudes of sin t and cos t
  - [33000, 0.1, 0]
  - [35000, 0, 0.15]
  - [28000, 0.1, 0]
  - [35000, 0, 0.15]
  - [35000, 0, 0.15]
  - [33000, 0.1, 0]
