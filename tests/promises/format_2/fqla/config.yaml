seed: 0
output_dir: fqla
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
  name: parking
  _target_: trainctl:parking
  _defaults_:
    algo: fqla
    section: jiugong_xiaohongmen
    train: dkz32
  balises_m: [100, 64, 36, 16, 4, 0]
  entry_speeds_mps: [9, 11.5]
  trial_speeds: 100
  stops: 20
  disturbance:
    brake_gain: 1.0
    traction_gain: 1.0
    resistance_scale: 1.0
    noise_mps2: 0.02
  allowances: true
  step_sizes:
    fixed: null
    variable: null
    gradient: null
    newton: null
  reserve_m: null
  aim_m: null
  integration_step_s: 0.1
algo:
  name: fqla
  _tasks_:
    parking: trainctl:parking/fqla
  trials: 10
  state: history
  exploration: 1.0
  discount: 0.99
  reward_width_m: 0.1
section:
  name: jiugong_xiaohongmen
  length_m: 2366
  trip_time_s: 157
  slack_pct: 15
  speed_limits_kmh: [[0, 60], [131, 74], [464, 84], [2354, 60]]
  gradients_permille: [[0, 0], [222, 3.2], [472, 2], [1072, 0], [1472, 24], [2072,
      20.4], [2332, -2]]
  curve_radii_m: []
  neutral_sections_m: []
  timing_points: []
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
