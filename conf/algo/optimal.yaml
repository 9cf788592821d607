# Plans the least-energy run for the trip time, and drives it.
name: optimal
_tasks_:
  cruise: trainctl:cruise/optimal

objective: energy_index  # or traction_kwh, net_kwh
open_loop: false  # true replays the commands by the clock, whatever the real train does
