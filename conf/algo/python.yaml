# Your own policy for trainctl/Cruise-v2, as a Python function from observations to actions: algo.function.
name: python
_tasks_:
  cruise: trainctl:cruise/python

function: ???  # module.name; the module is installed, or lies in --config-dir
inputs: [section]  # those that it learned with
timekeeping: rehearsed  # or learned, if it learned with the time left in place of a price
guided: false  # true if a rule or a planner helped it to learn
