# Stands in for algo=ppo in what was written for the guided learner; see trainctl/legacy/earlier_learners.py.
defaults:
  - ppo_guided
