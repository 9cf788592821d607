# Guided by the coasting rule, learns one section with DDPG (Zhou et al.).
name: stod_guided
_tasks_:
  cruise: trainctl:cruise/guided/stod

episodes: 5000  # at most; 0 evaluates the untrained policy
settling_updates: 2500  # over which exploration and the learning rate fall
patience: 700  # it then stops after this many updates without a better policy
least_gain: 0.2  # of the score, for a policy to count as better there
attempts: 3  # learning that ends far worse than the coasting rule begins anew
hidden_units: [64, 64]
activation: relu
first_action: 0.45  # of the untrained policy: gentle traction
saturation: 1.0  # the action is held back where its input to tanh passes this; twice this if jerks are cheap
environments: 16
updates_per_step: 1
batch_size: 128
replay_size: 20000
learning_rate: 1.0e-3
final_rate_scale: 0.1  # the rate falls linearly to this share of itself
discount: 0.2
reward_knee: 0.02  # rewards beyond this are compressed
target_rate: 0.02
exploration: 0.35  # standard deviation of the correlated noise on the action
final_exploration: 0.12
noise_memory: 0  # from one step to the next
evaluate_every: 100  # updates; the best evaluated policy is kept
critic_learning_rate: 3.0e-3
actor_every: 2  # critic updates
