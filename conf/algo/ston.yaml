# Learns one section with NAF, as STON does (Zhou et al.). Unguided.
name: ston
_tasks_:
  cruise: trainctl:cruise/off_policy/ston  # the class in trainctl/tasks/cruise/algorithms/off_policy/ston.py

decisions: 140000  # to learn from; an episode has about 100
episodes: 100000  # at most; 0 evaluates the untrained policy
practice: section  # section is the run's own; with generated, each episode has another section and train
inputs: [section]  # built-in sets, and your own functions as module.name
timekeeping: rehearsed  # a rehearsal finds the price of time that is on time; with learned, the policy keeps time
trip_time_range: [0.95, 1.1]  # the trip times that it then practises, as shares of the run's
guided: false  # true if a reward term or an input of yours is a rule's advice or a forecast
network: null  # module.name of your own function (inputs, outputs), in place of the next two keys
hidden_units: [32, 32]  # the width of each layer
activation: silu  # or relu, or tanh
environments: 64  # trains that practise at once
learning_starts: 1024  # decisions before the first update
decisions_per_update: 14  # of all the trains together
batch_size: 128  # transitions in one update
gamma: 1.0  # the discount. There is none, because it would put a second price on time
tau: 0.1  # the share of the way that a target network moves at each update
learning_rate: 1.0e-2  # at the start
final_rate_scale: 0.02  # the rate falls linearly to this share of itself
evaluate_every: 500  # updates. The reward puts a price on time, and an evaluation moves it toward a punctual trip
exploration: 0.2  # standard deviation of the noise on the action
final_exploration: 0.09  # reached linearly

# Our additions to the method.
credit_kinetic_energy: true  # reward a step for the kinetic energy that it adds; no trip's return changes
optimiser: soap  # or adam; a step of SOAP costs more, and goes further where inputs move together
buffer_size: 25000  # transitions. A small buffer keeps the fit near the present policy; one of `decisions` or more is off
value_warmup: 100  # updates in which only the value learns; 0 is off
noise_correlation: 0.3  # between one step's noise and the next's; 0 is off
jolt_price_cap: 0.15  # a unit of the comfort index costs at most this share of a trip's energy; others have 0.5
saturation_penalty: 0.05  # pulls the action back from the flat ends of its tanh; 0 is off
