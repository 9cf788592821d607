# Stands in for algo=itor in what was written for the guided learner; see trainctl/legacy/earlier_learners.py.
defaults:
  - itor_guided
