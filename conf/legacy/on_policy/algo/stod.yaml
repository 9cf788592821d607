# Stands in for algo=stod in what was written for formats 3 and 4; see trainctl/legacy/earlier_learners.py.
defaults:
  - stod_on_policy
