# Chen et al.'s level 5000 m in 4 segments, each with a band of speeds.
name: long_4
length_m: 5000
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 1300], [1300, 3000], [3000, 4000], [4000, 5000]]
bands_kmh: [[30, 50], [60, 80], [80, 90], [40, 60]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
