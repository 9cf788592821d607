# Moves dwells and running times by a few seconds, at equal totals, so that trains brake while others start.
name: synchronised
_tasks_:
  service: trainctl:service/synchronised

dwell_range_s: [-5, 10]  # how far each dwell may change
running_range_s: [-5, 5]  # how far each running time may change
moves: 10000  # the timetables tried
temperature_pct: 0.2  # of the annealing at its start, as a share of the trains' traction; 0 is a plain random search
