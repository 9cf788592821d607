# Learns one section with Stable-Baselines3's PPO, unguided. Needs the sb3 extra.
name: ppo
_tasks_:
  cruise: trainctl:cruise/on_policy/ppo

decisions: null  # to learn from; an episode has about 100
episodes: null  # at most; 0 evaluates the untrained policy. If both are null, it learns for 5,000 episodes
practice: section  # section is the run's own; with generated, each episode has another section and train
inputs: [section]  # built-in sets, and your own functions as module.name
timekeeping: rehearsed  # a rehearsal finds the price of time that is on time; with learned, the policy keeps time
trip_time_range: [0.95, 1.1]  # the trip times that it then practises, as shares of the run's
guided: false  # true if a reward term or an input of yours is a rule's advice or a forecast
hidden_units: [64, 64]  # the width of each layer
activation: relu  # or silu, or tanh
environments: 64  # trains that practise at once
rollout_steps: 64  # decisions of each environment between two fits
epochs: 4  # passes over each rollout
batch_size: 512
trace_decay: 0.93  # λ of the returns
learning_rate: 1.5e-3
final_rate_scale: 0.03  # the rate falls linearly to this share of itself
exploration: 0.3  # the first standard deviation of the action
evaluate_every: 256  # steps of all the environments
