# Chen et al.'s level 5000 m in 5 segments, each with a band of speeds.
name: long_5
length_m: 5000
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 1000], [1000, 1800], [1800, 3500], [3500, 4300], [4300, 5000]]
bands_kmh: [[30, 50], [50, 60], [80, 100], [60, 80], [30, 40]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
