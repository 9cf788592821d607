# A skilled driver's rule: traction only where it saves time cheaply; it coasts into restrictions and to the stop.
name: coasting
_tasks_:
  cruise: trainctl:cruise/coasting

smooth: false  # true eases each command within the comfort limit, as the learners do
