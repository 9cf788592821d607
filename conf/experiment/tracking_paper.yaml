# @package _global_
# Guo et al.'s network sizes and the first of their sets of rewards.
_task_: tracking
task:
  rewards: A
_by_algo_:
  cnn_dqn: {filters: [32, 64, 64], dense_units: 512, learning_rate: 3.0e-4}  # the rate is ours
