# A skilled driver's rule: it pulls while speed is worth its energy, and coasts into restrictions, down hills and to the stop.
name: coasting
_tasks_:
  cruise: trainctl:cruise/coasting

smooth: false  # true eases each command within the comfort limit, as the learners do
