# Learns one section with DDPG (Zhou et al.).
name: stod
_tasks_:
  cruise: trainctl:cruise/stod

episodes: 650  # 0 evaluates the untrained policy
hidden_units: [64, 64]
activation: relu
first_action: 0.25  # of the untrained policy: gentle traction
environments: 16
updates_per_step: 1
batch_size: 128
replay_size: 20000
learning_rate: 1.0e-3
final_rate_scale: 0.1  # the rate falls linearly to this share of itself
discount: 0.9
target_rate: 0.02
exploration: 0.25  # standard deviation of the correlated noise on the action
final_exploration: 0.04
evaluate_every: 40  # updates; the best evaluated policy is kept
critic_learning_rate: 3.0e-3
actor_every: 2  # critic updates
