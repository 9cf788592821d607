# What algo=itor was up to version 0.4: an on-policy relative of DQN, with no replay or target network.
name: itor_on_policy
_tasks_:
  cruise: trainctl:cruise/on_policy/itor_on_policy

decisions: 700000  # to learn from; an episode has about 100
episodes: 100000  # at most; 0 evaluates the untrained policy
practice: section  # section is the run's own; with generated, each episode has another section and train
inputs: [section]  # built-in sets, and your own functions as module.name
timekeeping: rehearsed  # a rehearsal finds the price of time that is on time; with learned, the policy keeps time
trip_time_range: [0.95, 1.1]  # the trip times that it then practises, as shares of the run's
guided: false  # true if a reward term or an input of yours is a rule's advice or a forecast
network: null  # module.name of your own function (inputs, outputs), in place of the next two keys
hidden_units: [64, 64]  # the width of each layer
activation: relu  # or silu, or tanh
environments: 128  # trains that practise at once
rollout_steps: 16  # decisions of each environment between two fits
epochs: 2  # passes over each rollout
batch_size: 256  # decisions in one update
trace_decay: 0.93  # λ of the returns
optimiser: adam  # or soap, whose steps cost more and go further where inputs move together
learning_rate: 5.0e-3  # at the start
final_rate_scale: 0.01  # the rate falls linearly to this share of itself
exploration: 0.01  # ε, beside Boltzmann exploration
final_exploration: 0  # reached linearly
evaluate_every: 128  # updates; each evaluation also moves the prices practised
notches: [-0.3, 0, 0.25, 1]  # shares of full braking or traction; ours
abrupt_notches: [1]  # reached at once, not within the comfort limit
