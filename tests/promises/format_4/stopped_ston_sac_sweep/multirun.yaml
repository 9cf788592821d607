hydra:
  run:
    dir: ''
  sweep:
    dir: {ROOT}/stopped_ston_sac_sweep
    subdir: ${hydra.job.num}
  launcher:
    _target_: hydra._internal.core_plugins.basic_launcher.BasicLauncher
  sweeper:
    _target_: hydra._internal.core_plugins.basic_sweeper.BasicSweeper
    max_batch_size: null
    params: null
  help:
    app_name: ${hydra.job.name}
    header: '${hydra.help.app_name} is powered by Hydra.

      '
    footer: 'Powered by Hydra (https://hydra.cc)

      Use --hydra-help to view Hydra specific help

      '
    template: '${hydra.help.header}

      == Configuration groups ==

      Compose your configuration from those groups (group=option)


      $APP_CONFIG_GROUPS


      == Config ==

      Override anything in the config (foo.bar=value)


      $CONFIG


      ${hydra.help.footer}

      '
  hydra_help:
    template: 'Hydra (${hydra.runtime.version})

      See https://hydra.cc for more info.


      == Flags ==

      $FLAGS_HELP


      == Configuration groups ==

      Compose your configuration from those groups (For example, append hydra/job_logging=disabled
      to command line)


      $HYDRA_CONFIG_GROUPS


      Use ''--cfg hydra'' to Show the Hydra config.

      '
    hydra_help: ???
  hydra_logging:
    version: 1
    root: null
    disable_existing_loggers: false
  job_logging:
    version: 1
    root: null
    disable_existing_loggers: false
  env: {}
  mode: MULTIRUN
  searchpath: []
  callbacks:
    trainctl_keep_sweeping:
      _target_: trainctl.config.job_failures.KeepSweeping
  output_subdir: null
  overrides:
    hydra:
    - hydra.sweep.dir='{ROOT}/stopped_ston_sac_sweep'
    - hydra.sweep.subdir='${hydra.job.num}'
    - hydra.mode=MULTIRUN
    task:
    - algo=ston,sac
    - section=file
    - section.path='line.csv'
    - algo.hidden_units=[4]
    - algo.episodes=160
    - seed=0,1
    - output_dir='stopped_ston_sac_sweep'
  job:
    name: trainctl
    chdir: null
    override_dirname: algo.episodes=160,algo.hidden_units=[4],algo=ston,sac,section.path='line.csv',section=file,seed=0,1
    id: ???
    num: ???
    config_name: config
    env_set: {}
    env_copy: []
    config:
      override_dirname:
        kv_sep: '='
        item_sep: ','
        exclude_keys:
        - output_dir
  runtime:
    version: 1.3.8
    version_base: '1.3'
    cwd: {ROOT}
    config_sources:
    - path: hydra.conf
      schema: pkg
      provider: hydra
    - path: trainctl.conf
      schema: pkg
      provider: main
    - path: ''
      schema: structured
      provider: schema
    output_dir: ???
    choices:
      experiment: null
      section: file
      stored: none
      supply: none
      train: dkz32
      algo: ston
      task: cruise
      hydra/env: default
      hydra/callbacks: null
      hydra/job_logging: none
      hydra/hydra_logging: none
      hydra/hydra_help: default
      hydra/help: default
      hydra/sweeper: basic
      hydra/launcher: basic
      hydra/output: default
  verbose: false
seed: 0
output_dir: stopped_ston_sac_sweep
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
  inputs:
  - section
  guided: false
  network: null
  hidden_units:
  - 4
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
  path: line.csv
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
  resistance_n_per_kn:
  - 1.244
  - 0.0145
  - 0.000136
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
  vehicles:
  - - 33000
    - 0.1
    - 0
  - - 35000
    - 0
    - 0.15
  - - 28000
    - 0.1
    - 0
  - - 35000
    - 0
    - 0.15
  - - 35000
    - 0
    - 0.15
  - - 33000
    - 0.1
    - 0
