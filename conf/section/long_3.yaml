# Chen et al.'s level 5000 m in 3 segments, each with a band of speeds.
name: long_3
length_m: 5000
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 1500], [1500, 3500], [3500, 5000]]
bands_kmh: [[60, 80], [80, 110], [60, 70]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
