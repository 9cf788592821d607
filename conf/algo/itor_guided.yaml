# Guided by the coasting rule, learns one section with a DQN over discrete commands (Zhou et al.).
name: itor_guided
_tasks_:
  cruise: trainctl:cruise/guided/itor

episodes: 5000  # at most; 0 evaluates the untrained policy
settling_updates: 2000  # over which exploration and the learning rate fall
patience: 600  # it then stops after this many updates without a better policy
least_gain: 0.2  # of the score, for a policy to count as better there
attempts: 3  # learning that ends far worse than the coasting rule begins anew
hidden_units: [64, 64]
activation: relu
environments: 16
updates_per_step: 1
batch_size: 128
replay_size: 20000
learning_rate: 1.0e-3
final_rate_scale: 0.1  # the rate falls linearly to this share of itself
discount: 0.2
reward_knee: 0.02  # rewards beyond this are compressed
target_rate: 0.02
exploration: 0.1  # ε
final_exploration: 0.01
evaluate_every: 100  # updates; the best evaluated policy is kept
notches: [-1, -0.15, 0, 0.1, 0.3, 1]  # shares of full braking or traction; ours
abrupt_notches: [1]  # reached at once, not within the comfort limit
