# @package _global_
# Dwells that vary as those of Boston's Blue Line did.
# The errors are quantiles of 19,608 stops from 7 to 14 July 2016, each less the median for its platform and hour.
# Source: the MBTA's performance data, as kept in rmaunu/mbta_performance. They include holding, and may be times of
# platform occupation.
_task_: service
task:
  dwell_noise_s: 0
  dwell_errors_s: [-12, -8, -6, -5, -4, -3, -2, -2, -1, 0, 0, 1, 2, 3, 5, 6, 9, 14, 23, 71]
