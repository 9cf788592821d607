# Stands in for algo=sac in what was written for formats 3 and 4; see trainctl/legacy/earlier_learners.py.
defaults:
  - sac_guided
