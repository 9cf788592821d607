# One policy for any metro section and train, learned with no guide. eval uses the shipped weights; train remakes them.
defaults: [ston, _self_]
name: ston_general
_tasks_:
  cruise: trainctl:cruise/unguided/ston_general

practice: generated
inputs: [track_ahead]
decisions: 15000000
episodes: 10000000
hidden_units: [64, 64, 64]
environments: 512
rollout_steps: 32
epochs: 1
batch_size: 512
trace_decay: 0.95
learning_rate: 2.0e-3
exploration: 0.15
final_exploration: 0.05
evaluate_every: 1000
