# The eight-car CRH380A high-speed train, with force curves, at its rated load (AW2).
# From the workbook of IGNORANCEzzZ/RL-SAC_Based_HighSpeed-_TrainControl (Apache-2.0), unless marked.
name: crh380a
mass_kg: 410800
load_kg: 29200  # 440 t in all
rotating_mass_factor: 0.06  # assumed: the workbook's 0.006 looks like a slip
length_m: 201.4
max_speed_kmh: 350
max_traction_mps2: null
max_braking_mps2: null
max_traction_power_kw: null
traction_curve_kn: [  # 260 − 0.227·V to 145 km/h, then 33120/V
  [0, 260], [145, 227.09],
  [146, 226.85], [150, 220.80], [155, 213.68], [160, 207.00], [165, 200.73], [170, 194.82], [175, 189.26],
  [180, 184.00], [185, 179.03], [190, 174.32], [195, 169.85], [200, 165.60], [210, 157.71], [220, 150.55],
  [230, 144.00], [240, 138.00], [250, 132.48], [260, 127.38], [270, 122.67], [280, 118.29], [290, 114.21],
  [300, 110.40], [310, 106.84], [320, 103.50], [330, 100.36], [340, 97.41], [350, 94.63]]
braking_curve_kn: [[0, 360], [15, 360], [16, 532], [70, 532], [120, 448], [350, 298.03]]  # all brakes together
regeneration_curve_kn: [[0, 0], [10, 0], [11, 220], [72, 220], [290, 175], [350, 134.96]]
curve: null  # chooses where a table has several curves, such as 750 for that voltage
resistance_n_per_kn: [0.57, 0.0037, 0.000123]  # d1 + d2·V + d3·V², V in km/h
auxiliary_kw: 300
traction_dead_time_s: 0  # the workbook gives no delays
traction_lag_s: 0
braking_dead_time_s: 0
braking_lag_s: 0
traction_efficiency: 0.9
regeneration_efficiency: 0.7
