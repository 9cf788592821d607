# Model-predictive control: replans every second, and learns the train's gains and resistance on the way.
name: mpc
_tasks_:
  cruise: trainctl:cruise/mpc

objective: energy_index  # or traction_kwh, net_kwh
smooth: true  # false gives up comfort for energy
