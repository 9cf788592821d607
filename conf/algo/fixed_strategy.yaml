# One strategy at every balise: algo.strategy.
name: fixed_strategy
_tasks_:
  parking: trainctl.tasks.parking.algorithms.fixed_strategy.FixedStrategy

strategy: newton  # or nonlearning, fixed, variable, gradient
