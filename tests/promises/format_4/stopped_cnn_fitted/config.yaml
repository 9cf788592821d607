seed: 0
output_dir: stopped_cnn_fitted
device: cpu
metric: null
experiment_name: null
reward:
  energy: 0.13
  late: 30
  comfort: 10
  arrival: 400
  time_error: 70
  terms: {}
task:
  name: tracking
  _target_: trainctl:tracking
  _defaults_:
    algo: cnn_dqn
    section: rongjing_wanyuan
    train: dkz32
  plant: fitted
  actions: a
  rewards: D
  frames: 2
  runs: 1
  start_speed_kmh: 0.3
  start_force: 10
  fit:
    target_kmh: 70
    coefficients: [-7.0e-05, 1.0007, 0.005, -0.0026]
    drift_per_step: [0, 0, 0, 0]
    noise_kmh: 0
  reference: optimal
  disturbance:
    brake_gain: 1.0
    traction_gain: 1.0
    resistance_scale: 1.0
    noise_mps2: 0.0
  shield_margin: null
  edition: 1
algo:
  name: cnn_dqn
  _tasks_:
    tracking: trainctl:tracking/cnn_dqn
  episodes: 30
  episode_steps: 40
  generated_sections: 15
  filters: [2, 2, 2]
  dense_units: 4
  environments: 2
  updates_per_step: 1
  batch_size: 32
  replay_size: 64
  learning_rate: 0.001
  final_rate_scale: 0.1
  discount: 0.9
  target_rate: 0.02
  reward_scale: 0.1
  exploration: 0.4
  final_exploration: 0.02
  evaluate_every: 250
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
