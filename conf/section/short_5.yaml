# Chen et al.'s level 2000 m in 5 segments, each with a band of speeds.
name: short_5
length_m: 2000
trip_time_s: null  # for task=curves the middle of the curves' range; otherwise slack_pct above the minimum
slack_pct: 15
segments_m: [[0, 400], [400, 800], [800, 1300], [1300, 1600], [1600, 2000]]
bands_kmh: [[20, 40], [50, 60], [60, 70], [40, 50], [20, 40]]  # the upper speeds are the limits
gradients_permille: []
curve_radii_m: []
neutral_sections_m: []
timing_points: []
