# Learns one section with Stable-Baselines3's PPO, unguided. Needs the sb3 extra.
name: ppo
_tasks_:
  cruise: trainctl:cruise/unguided/ppo

episodes: 5000  # 0 evaluates the untrained policy
hidden_units: [64, 64]
activation: relu
environments: 64
rollout_steps: 64  # decisions of each environment between two fits
epochs: 4
batch_size: 512
trace_decay: 0.93  # λ of the returns
learning_rate: 1.5e-3
final_rate_scale: 0.03  # the rate falls linearly to this share of itself
exploration: 0.3  # the first standard deviation of the action
evaluate_every: 256  # steps of all the environments
