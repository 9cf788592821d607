# @package _global_
# Each stop has its own brake gain within ±5%, as an unknown load gives.
_task_: parking
task:
  disturbance:
    brake_gain: [0.95, 1.05]
