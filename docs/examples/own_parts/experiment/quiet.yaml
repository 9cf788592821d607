# @package _global_
# Little traction between 100 and 250 m, where people live.
reward:
  terms:
    noise: {function: mine.traction_near_homes, weight: 0.26}
