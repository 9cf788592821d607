# Guided by the coasting rule, learns one section with Stable-Baselines3's PPO. Needs the sb3 extra.
name: ppo_guided
_tasks_:
  cruise: trainctl:cruise/guided/ppo

episodes: 5000  # at most; 0 evaluates the untrained policy
settling_updates: 4000  # steps of all the environments, over which the learning rate falls
patience: 600  # it then stops after this many without a better policy
least_gain: 0.2  # of the score, for a policy to count as better there
hidden_units: [64, 64]
activation: relu
environments: 16
batch_size: 128
learning_rate: 2.0e-3
final_rate_scale: 0.1
discount: 0.2
reward_knee: 0.02  # rewards beyond this are compressed
evaluate_every: 128  # the best evaluated policy is kept
rollout_steps: 32
epochs: 8
exploration: 0.3  # the first standard deviation of the action
