seed: 0
output_dir: {ROOT}/stopped_ston_sac_sweep/0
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
  name: cruise
  _target_: trainctl:cruise
  _defaults_:
    algo: ston
    section: rongjing_wanyuan
    train: dkz32
  disturbance:
    brake_gain: 1.0
    traction_gain: 1.0
    resistance_scale: 1.0
    noise_mps2: 0.0
    seed: null
  runs: 1
  shield_margin: null
  retime_at_s: null
  retime_by_s: 0
  stop_at_stations: false
  share_slack: null
  observation: full
  shaping: true
  edition: 1
algo:
  name: ston
  _tasks_:
    cruise: trainctl:cruise/unguided/ston
  decisions: 330000
  episodes: 160
  practice: section
  inputs: [section]
  guided: false
  network: null
  hidden_units: [4]
  activation: relu
  environments: 128
  group_size: 1
  rollout_steps: 16
  epochs: 2
  batch_size: 256
  trace_decay: 0.93
  optimiser: adam
  learning_rate: 0.005
  final_rate_scale: 0.01
  exploration: 0.25
  final_exploration: 0.1
  evaluate_every: 128
section:
  name: file
  path: {ROOT}/line.csv
  from_stop: 0
  to_stop: null
  trip_time_s: null
  slack_pct: 15
  timetable: null
  trip_id: null
  dwell_s: 0
  dwell_in_running: null
  time_unit: null
  encoding: null
  timing_points: []
  neutral_sections_m: []
  id: null
  columns: null
  position_unit: null
  gradient_unit: null
  up: null
  line_speed_kmh: null
  stations_at: null
  category: null
  named_stops: true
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
