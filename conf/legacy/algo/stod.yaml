# Stands in for algo=stod where a command was written for the guided learner; see trainctl/legacy/guided_names.py.
defaults:
  - stod_guided
