# @package _global_
# Zhou et al.'s settings and their first case, 101 s. Add algo=ston, stod or itor.
_task_: cruise
task:
  observation: position_speed
  shaping: false
algo:
  episodes: 1750
  hidden_units: [400, 300, 200, 100, 32]
  environments: 1  # one update for each decision, as in the paper's Algorithm 1
  batch_size: 256
  learning_rate: 1.0e-4
  final_rate_scale: 1
  discount: 0.99
  target_rate: 1.0e-3
  replay_size: 200000  # the paper gives neither this nor its noise
  evaluate_every: 1000
  settling_updates: null
  patience: null
  reward_knee: null
_by_algo_:
  ston: &ston {activation: tanh, saturation: null, value_first: 0, first_action: 0, noise_memory: 0.85}
  stod: &stod {critic_learning_rate: 5.0e-5, actor_every: 1, saturation: 1.5, first_action: 0, noise_memory: 0.85}
  ston_guided: *ston
  stod_guided: *stod
