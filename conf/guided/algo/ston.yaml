# Stands in for algo=ston where a command was written for the guided learner; see trainctl/config/guided.py.
defaults:
  - ston_guided
