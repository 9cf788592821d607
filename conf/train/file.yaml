# A train from a file of TTOBench or railtoolkit: train.path.
name: file
path: ???
id: null  # chooses where a railtoolkit file has several trains
length_m: null  # null keeps the file's; 0 is a point
load_kg: 0
auxiliary_kw: 0
max_speed_kmh: null  # null keeps the file's
traction_curve_kn: null  # [[km/h, kN], ...] or the path of a table, as are the next two
braking_curve_kn: null
regeneration_curve_kn: null
curve: null  # chooses where a table has several curves, such as 750 for that voltage
traction_dead_time_s: 0
traction_lag_s: 0
braking_dead_time_s: 0
braking_lag_s: 0
