"""Driving from station to station. It has one environment and one learner, made of parts that a user can replace.

- `state.py`: what a driver, an input or a term is given. It mirrors the real trains, without draws or future.
- `reward.py`, `inputs/`, `timekeeping.py`: the one reward, the one list of inputs, and the cost of time.
- `episodes.py`: the environment, `Cruise-v2`. `priced/practice.py` is its form for learning.
- `learner.py`: `CruiseLearner`. `priced/callback.py` evaluates and saves for it, and `priced/pricing.py` keeps time.
- `generated.py`: the journeys of `algo.practice=generated` and of the generalist.
- `paper/`: Zhou et al.'s state, action and reward, which `legacy/guided/` extends.
"""
