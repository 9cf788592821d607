# Stands in for algo=ppo where a command was written for the guided learner; see trainctl/config/guided.py.
defaults:
  - ppo_guided
