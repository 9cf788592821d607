# A group that is not named follows from those that are: the algorithm selects its task, and the task
# its default algorithm, section, train and supply.
defaults:
  - _self_
  - task: ${default_option:task}
  - algo: ${default_option:algo}
  - section: ${default_option:section}
  - train: ${default_option:train}
  - supply: ${default_option:supply}
  - stored: ${default_option:stored}
  - experiment: null
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

seed: 0
output_dir: null  # null is a new folder under outputs/
device: cpu
metric: null  # what hydra/sweeper=optuna optimises
experiment_name: null  # in MLflow; null is MLFLOW_EXPERIMENT_NAME, or else the task

# The cruise task's reward, with the weights of Zhou et al.
reward:
  energy: 0.13  # per J/kg of energy index
  late: 30  # per second after the planned arrival
  comfort: 10  # per unit of comfort index
  arrival: 400  # once
  time_error: 70  # per second early or late
  overspeed: 1  # per metre of speed above the limit times time; behind the full shield there is none
  terms: {}  # your own costs, as NAME: {function: module.name, weight: 1}

hydra:
  run:
    dir: ""  # output_dir
  sweep:
    dir: ""  # output_dir
  output_subdir: null
  job:
    name: trainctl
    config:
      override_dirname:
        exclude_keys: [output_dir]
