# Generate every speed curve within an expert's bands, and select the best.
name: curves
_target_: trainctl:curves
_defaults_: {algo: grid, section: short_3, train: metro_60t}
