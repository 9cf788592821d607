# Chen et al.'s level 3500 m in 3 segments, each with a band of speeds.
name: medium_3
length_m: 3500
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 1000], [1000, 2500], [2500, 3500]]
bands_kmh: [[30, 50], [60, 100], [20, 40]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
