seed: 0
output_dir: grid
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
  name: curves
  _target_: trainctl:curves
  _defaults_:
    algo: grid
    section: short_3
    train: metro_60t
algo:
  name: grid
  _tasks_:
    curves: trainctl:curves/grid
  speed_levels: 5
  rate_levels: 2
  coast_levels: null
  rates_mps2: null
  braking: before_limit
  energy: physical
  coasting: null
  mode: balanced
  min_punctuality_pct: 91
  min_stop_accuracy_pct: null
  most_selected: 100
  export_all: false
section:
  name: rongjing_wanyuan
  length_m: 1280
  trip_time_s: 101
  slack_pct: 15
  speed_limits_kmh: [[0, 60], [132, 84], [1268, 60]]
  gradients_permille: [[0, 0], [239, 3], [639, -2], [1199, 0]]
  curve_radii_m: []
  neutral_sections_m: []
  timing_points: []
train:
  name: metro_60t
  mass_kg: 60000
  length_m: 25
  rotating_mass_factor: 0
  max_traction_mps2: 1.25
  max_braking_mps2: 1.25
  max_traction_power_kw: null
  resistance_n_per_kn: [1.244, 0.0145, 0.000136]
  load_kg: 0
  auxiliary_kw: 0
  max_speed_kmh: null
  traction_curve_kn: null
  braking_curve_kn: null
  regeneration_curve_kn: null
  traction_dead_time_s: 0
  traction_lag_s: 0
  braking_dead_time_s: 0
  braking_lag_s: 0
  traction_efficiency: 0.85
  regeneration_efficiency: 0.6
