# Stands in for algo=itor where a command was written for the guided learner; see trainctl/legacy/guided_names.py.
defaults:
  - itor_guided
