seed: 0
output_dir: mpc_retimed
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
  name: cruise
  _target_: trainctl:cruise
  _defaults_:
    algo: ston
    section: rongjing_wanyuan
    train: dkz32
  disturbance:
    brake_gain: 1.0
    traction_gain: [0.9, 1.1]
    resistance_scale: 1.0
    noise_mps2: 0.0
    seed: null
  runs: 1
  shield_margin: null
  retime_at_s: 15
  retime_by_s: 8
  stop_at_stations: false
  share_slack: null
  observation: full
  shaping: true
  edition: 1
algo:
  name: mpc
  _tasks_:
    cruise: trainctl:cruise/mpc
  objective: energy_index
  smooth: true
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
