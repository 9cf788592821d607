# Chen et al.'s level 3500 m in 5 segments, each with a band of speeds.
name: medium_5
length_m: 3500
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 600], [600, 1200], [1200, 2200], [2200, 2900], [2900, 3500]]
bands_kmh: [[35, 60], [60, 80], [80, 100], [60, 80], [30, 40]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
