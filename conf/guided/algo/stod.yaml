# Stands in for algo=stod where a command was written for the guided learner; see trainctl/config/guided.py.
defaults:
  - stod_guided
