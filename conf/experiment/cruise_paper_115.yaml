# @package _global_
# Zhou et al.'s settings and their second case, at 115 s.
defaults:
  - cruise_paper
  - _self_
section:
  trip_time_s: 115
