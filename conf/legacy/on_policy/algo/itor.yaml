# Stands in for algo=itor in what was written for formats 3 and 4; see trainctl/legacy/earlier_learners.py.
defaults:
  - itor_on_policy
