# @package _global_
# Zhou et al.'s first case, 101 s, as published. Add algo=ston, stod or itor. "Ours" marks where the paper is silent.
# Also ours: the train crawls where it would stall, and brakes to the mark, where the paper's only passes it.
# An episode is cut at three times the planned time. The position is scaled by the length, and the speed by the mean.
_task_: cruise
task:
  observation: position_speed
  shaping: false
  shield: paper  # its β is ours; see task.safe_speed_beta
reward:
  overspeed: 0  # the paper has no such charge
algo:
  episodes: 1750  # ours: as far as the paper follows its Fig. 8
  hidden_units: [400, 300, 200, 100, 32]  # the last has no activation, but for a tanh in STOD's actor
  environments: 1
  updates_per_step: 1  # as in Algorithm 1; ours for STON, whose count the paper leaves open
  batch_size: 256
  learning_rate: 1.0e-4
  final_rate_scale: 1
  discount: 0.99
  target_rate: 1.0e-3
  replay_size: 200000  # ours
  evaluate_every: 1000  # ours: the best evaluated policy is kept
  settling_updates: null
  patience: null
  reward_knee: null
_by_algo_:
  ston: &ston
    activation: tanh
    <<: &continuous
      saturation: null
      first_action: 0
      exploration: 0.5  # ours, as are the next two
      final_exploration: 0.05
      noise_memory: 0.85
    value_first: 0
  stod: &stod
    <<: *continuous
    critic_learning_rate: 5.0e-5
    actor_every: 1
  itor: &itor
    notches: [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1]  # ours, as is ε
    abrupt_notches: []
    exploration: 0.5
    final_exploration: 0.02
  ston_guided: *ston
  stod_guided: *stod
  itor_guided: *itor
