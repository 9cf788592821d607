# One policy for any metro section and train, learned with no guide. eval uses the shipped weights; train remakes them.
defaults: [ston_on_policy, _self_]
name: ston_general
_tasks_:
  cruise: trainctl:cruise/on_policy/ston_general

practice: generated
inputs: [track_ahead]
decisions: 26000000
episodes: 10000000
hidden_units: [128, 128, 128, 128]
environments: 512
group_size: 4
batch_size: 1024
trace_decay: 0.88
optimiser: soap
learning_rate: 1.5e-3
exploration: 0.15
final_exploration: 0.05
evaluate_every: 1000
