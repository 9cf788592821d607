# A train from a TTOBench JSON file: train.path.
name: file
path: ???
length_m: null  # null keeps the file's; 0 is a point
traction_dead_time_s: 0
traction_lag_s: 0
braking_dead_time_s: 0
braking_lag_s: 0
