seed: 0
output_dir: service
device: cpu
metric: null
experiment_name: null
reward:
  energy: 0.13
  late: 30
  comfort: 10
  arrival: 400
  time_error: 70
task:
  name: service
  _target_: trainctl:service
  _defaults_:
    algo: synchronised
    section: yizhuang
    train: dkz32
    supply: dc750
  _section_:
    to_stop: last
    dwell_s: 30
  headway_s: 254
  turnaround_s: 120
  min_turnaround_s: 120
  dwell_noise_s: 0
algo:
  name: given
  _tasks_:
    service: trainctl:service/given
section:
  name: yizhuang
  from_stop: 0
  to_stop: 3
  trip_time_s: null
  slack_pct: 15
  timetable: null
  trip_id: null
  columns: null
  dwell_s: 30
  timing_points: []
  neutral_sections_m: []
  length_m: 22728
  stations: [[Songjiazhuang, 0], [Xiaocun, 2631], [Xiaohongmen, 3906], [Jiugong, 6272],
    [Yizhuangqiao, 8254], [Wenhuayuan, 9274], [Wanyuan, 10785], [Rongjing, 12065],
    [Rongchang, 13419], [Tongjinan, 15757], [Jinghai, 18022], [Ciqunan, 20108], [
      Ciqu, 21394], [Yizhuang, 22728]]
  speed_limits_kmh: [[0, 50], [150, 84], [480, 65], [1161, 84], [2501, 60], [2643,
      84], [2797, 74], [3534, 84], [3780, 60], [3918, 84], [5808, 74], [6141, 60],
    [6281, 84], [8122, 60], [8265, 84], [9116, 60], [9259, 84], [10655, 60], [10797,
      84], [11933, 60], [12077, 84], [13289, 60], [13431, 84], [14649, 69], [15426,
      84], [15624, 60], [15768, 84], [17891, 60], [18033, 84], [19982, 60], [20120,
      84], [21264, 60], [21406, 84], [22596, 60]]
  gradients_permille: [[0, -2], [160, -3], [470, 10.4], [970, 3], [1370, -8], [1880,
      3], [2500, -2], [2770, -3], [3170, 8.2], [3570, 2], [3940, -20.4], [4200, -24],
    [4800, 0], [5200, -2], [5800, -3.2], [6050, 0], [6370, 3.3], [6770, 2.8], [7150,
      -15.6], [7415, 9], [7675, 0], [8376, 5], [8746, -2], [9036, 0], [9366, -2],
    [9806, 5], [10126, 3], [10606, 0], [10866, 2], [11426, -3], [11826, 0], [12116,
      3.5], [12736, -1.8], [13116, 0], [13526, -0.5], [13926, 1.5], [14546, -1], [
      15176, 6], [15476, 0], [16006, -8], [16326, -3], [16696, 5], [17136, 1.4], [
      17816, 0], [18136, 15.5], [18486, 24], [19186, -3], [19426, 10.1], [19776, 2],
    [20121, -3], [20796, 3], [21231, 2], [21481, 20], [21681, 3], [22066, -18.9],
    [22416, 2]]
  curve_radii_m: []
train:
  name: dkz32
  mass_kg: 199000
  rotating_mass_factor: 0.06
  length_m: 0
  max_traction_mps2: 0.6
  max_braking_mps2: 1.0
  max_traction_power_kw: null
  resistance_n_per_kn: [1.244, 0.0145, 0.000136]
  load_kg: 0
  auxiliary_kw: 0
  max_speed_kmh: null
  traction_curve_kn: null
  braking_curve_kn: null
  regeneration_curve_kn: null
  traction_dead_time_s: 1.0
  traction_lag_s: 0.4
  braking_dead_time_s: 0.8
  braking_lag_s: 0.4
  traction_efficiency: 0.85
  regeneration_efficiency: 0.6
  vehicles: [[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15],
    [35000, 0, 0.15], [33000, 0.1, 0]]
supply:
  name: dc750
  no_load_v: 850
  source_ohm: 0.02
  loop_ohm_per_km: 0.025
  taper_v: [900, 1000]
  lowest_v: 500
  substations_m: null
  inverter_v: null
