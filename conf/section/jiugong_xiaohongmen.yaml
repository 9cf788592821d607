# Beijing's Yizhuang line, Jiugong to Xiaohongmen: 2366 m in 157 s, ending in a 24‰ climb.
# Limits and gradients: TTOBench's CN_Songjiazhuang_Yizhuang, stops 3 to 2, mirrored.
name: jiugong_xiaohongmen
length_m: 2366
trip_time_s: 157  # assumed: 17% above the minimum
slack_pct: 15
speed_limits_kmh: [[0, 60], [131, 74], [464, 84], [2354, 60]]  # [position in m, the value from there on]
gradients_permille: [[0, 0], [222, 3.2], [472, 2], [1072, 0], [1472, 24], [2072, 20.4], [2332, -2]]
curve_radii_m: []
neutral_sections_m: []  # [start, end]
timing_points: []  # [position in m, earliest s, latest s]; either time may be null
