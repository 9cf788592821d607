# Stands in for algo=ppo where a command was written for the guided learner; see trainctl/legacy/guided_names.py.
defaults:
  - ppo_guided
