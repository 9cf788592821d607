# Stands in for algo=ston where a command was written for the guided learner; see trainctl/legacy/guided_names.py.
defaults:
  - ston_guided
