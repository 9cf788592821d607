# A convolutional DQN that sees only pictures (Guo et al.).
name: cnn_dqn
_tasks_:
  tracking: trainctl:tracking/cnn_dqn

episodes: null  # null is 1400 on the fitted plant and 2400 on the train; 0 evaluates the untrained network
episode_steps: 40  # at most, while learning
extreme_starts: true  # on the fitted plant, practise more often from the ends of the ranges of speed and force
contrast: true  # the network sees the train's pixels much brighter than the rest
generated_sections: 15  # on the train, learned on beside the run's own; at most environments − 1 are used
filters: [8, 16, 16]
dense_units: 64
environments: 16
updates_per_step: 1
batch_size: 32
replay_size: 50000
learning_rate: 1.0e-3
final_rate_scale: 0.1
discount: 0.9
target_rate: 0.02
reward_scale: 0.1
exploration: 0.4  # ε
final_exploration: 0.02
evaluate_every: 250  # updates; the best evaluated policy is kept
