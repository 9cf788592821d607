# Learns one section with a DQN over discrete commands (Zhou et al.).
name: itor
_tasks_:
  cruise: trainctl:cruise/itor

episodes: 900  # 0 evaluates the untrained policy
hidden_units: [64, 64]
activation: relu
environments: 16
updates_per_step: 1
batch_size: 128
replay_size: 20000
learning_rate: 1.0e-3
final_rate_scale: 0.1  # the rate falls linearly to this share of itself
discount: 0.87
target_rate: 0.02
exploration: 0.1  # ε
final_exploration: 0.01
evaluate_every: 25  # updates; the best evaluated policy is kept
notches: [-1, -0.5, 0, 0.25, 0.5, 0.75, 1]  # shares of full braking or traction; ours
