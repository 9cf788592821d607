# Beijing's Yizhuang line, Rongjing East Street to Wanyuan Street: 1280 m in 101 s.
# Limits and gradients: TTOBench's CN_Songjiazhuang_Yizhuang, stops 7 to 6, mirrored. Time: Zhou et al.
name: rongjing_wanyuan
length_m: 1280
trip_time_s: 101  # null is slack_pct above the minimum
slack_pct: 15
speed_limits_kmh: [[0, 60], [132, 84], [1268, 60]]  # [position in m, the value from there on]
gradients_permille: [[0, 0], [239, 3], [639, -2], [1199, 0]]
curve_radii_m: []
neutral_sections_m: []  # [start, end]
timing_points: []  # [position in m, earliest s, latest s]; either time may be null
