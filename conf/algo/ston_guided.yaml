# Guided by the coasting rule, learns one section with NAF (Zhou et al.).
name: ston_guided
_tasks_:
  cruise: trainctl:cruise/guided/ston

episodes: 5000  # at most; 0 evaluates the untrained policy
settling_updates: 2000  # over which exploration and the learning rate fall
patience: 600  # it then stops after this many updates without a better policy
least_gain: 0.2  # of the score, for a policy to count as better there
attempts: 3  # learning that ends far worse than the coasting rule begins anew
hidden_units: [64, 64]
activation: relu
first_action: 0.45  # of the untrained policy: gentle traction
saturation: 1.1  # the best action is held back where its input to tanh passes this; twice this if jerks are cheap
value_first: 100  # updates in which only the value learns
environments: 16
updates_per_step: 1
batch_size: 128
replay_size: 20000
learning_rate: 3.0e-3
final_rate_scale: 0.1  # the rate falls linearly to this share of itself
discount: 0.2
reward_knee: 0.02  # rewards beyond this are compressed
target_rate: 0.02
exploration: 0.25  # standard deviation of the correlated noise on the action
final_exploration: 0.06
noise_memory: 0  # from one step to the next
evaluate_every: 100  # updates; the best evaluated policy is kept
