# @package _global_
# Zhou et al.'s settings and their second case, at 95 s.
defaults:
  - cruise_paper
  - _self_
section:
  trip_time_s: 95
