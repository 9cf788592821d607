# Chen et al.'s level 3500 m in 4 segments, each with a band of speeds.
name: medium_4
length_m: 3500
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 500], [500, 1500], [1500, 2800], [2800, 3500]]
bands_kmh: [[50, 60], [80, 100], [60, 70], [40, 60]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
