# Rounds the error that the picture shows to an action. The unlearned twin of cnn_dqn.
name: rounding
_tasks_:
  tracking: trainctl:tracking/rounding
