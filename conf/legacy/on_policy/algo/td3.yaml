# Stands in for algo=td3 in what was written for formats 3 and 4; see trainctl/legacy/earlier_learners.py.
defaults:
  - td3_guided
