hydra:
  run:
    dir: .
  sweep:
    dir: {ROOT}/sweep
    subdir: ''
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
  callbacks: {}
  output_subdir: null
  overrides:
    hydra:
    - hydra.sweep.dir='{ROOT}/sweep'
    - hydra.mode=MULTIRUN
    task:
    - algo=fixed_strategy
    - task.stops=20
    - algo.strategy=fixed,newton
    - output_dir='sweep'
  job:
    name: trainctl
    chdir: null
    override_dirname: algo.strategy=fixed,newton,algo=fixed_strategy,output_dir='sweep',task.stops=20
    id: ???
    num: ???
    config_name: config
    env_set: {}
    env_copy: []
    config:
      override_dirname:
        kv_sep: '='
        item_sep: ','
        exclude_keys: []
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
      algo: fixed_strategy
      stored: none
      train: dkz32
      section: jiugong_xiaohongmen
      task: parking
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
output_dir: sweep
device: cpu
metric: null
reward:
  energy: 0.13
  late: 30
  comfort: 10
  arrival: 400
  time_error: 70
task:
  name: parking
  _target_: trainctl.tasks.parking.task.Parking
  _defaults_:
    algo: fqla
    section: jiugong_xiaohongmen
    train: dkz32
  balises_m:
  - 100
  - 64
  - 36
  - 16
  - 4
  - 0
  entry_speeds_mps:
  - 9
  - 11.5
  trial_speeds: 100
  stops: 20
  disturbance:
    brake_gain: 1.0
    traction_gain: 1.0
    resistance_scale: 1.0
    noise_mps2: 0.02
  step_sizes:
    fixed: 0.14
    variable: 7.1
    gradient: 1.0e-07
    newton: 0.12
  integration_step_s: 0.1
algo:
  name: fixed_strategy
  _tasks_:
    parking: trainctl.tasks.parking.fixed_strategy.FixedStrategy
  strategy: newton
section:
  name: jiugong_xiaohongmen
  length_m: 2366
  trip_time_s: 157
  slack_pct: 15
  speed_limits_kmh:
  - - 0
    - 60
  - - 131
    - 74
  - - 464
    - 84
  - - 2354
    - 60
  gradients_permille:
  - - 0
    - 0
  - - 222
    - 3.2
  - - 472
    - 2
  - - 1072
    - 0
  - - 1472
    - 24
  - - 2072
    - 20.4
  - - 2332
    - -2
  curve_radii_m: []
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
