# Stands in for algo=ston in what was written for formats 3 and 4; see trainctl/legacy/earlier_learners.py.
defaults:
  - ston_on_policy
