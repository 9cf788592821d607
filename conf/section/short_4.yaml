# Chen et al.'s level 2000 m in 4 segments, each with a band of speeds.
name: short_4
length_m: 2000
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 500], [500, 850], [850, 1500], [1500, 2000]]
bands_kmh: [[30, 50], [50, 60], [60, 80], [40, 60]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
