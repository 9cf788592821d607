# One strategy at every balise: algo.strategy. With fixed, it is the learners' unlearned twin.
name: fixed_strategy
_tasks_:
  parking: trainctl:parking/fixed_strategy

strategy: newton  # or nonlearning, fixed, variable, gradient
