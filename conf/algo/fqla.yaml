# Q-learning over the five strategies, with a Gaussian reward.
name: fqla
_tasks_:
  parking: trainctl.tasks.parking.fqla.Fqla

trials: 50
speed_bands: 1  # 1 is the paper's state, the balise alone
exploration: 0.5  # ε, which falls to 0
discount: 0.99
least_step: 0.005
reward_width_m: 0.1
