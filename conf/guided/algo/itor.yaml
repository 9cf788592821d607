# Stands in for algo=itor where a command was written for the guided learner; see trainctl/config/guided.py.
defaults:
  - itor_guided
