# One strategy at every balise: algo.strategy.
name: fixed_strategy
_tasks_:
  parking: trainctl:parking/fixed_strategy

strategy: newton  # or nonlearning, fixed, variable, gradient
