# Proximal policy optimisation in one file, to copy and change.
_tasks_:
  cruise: my_ppo.MyPpo
decisions: 500000
learning_rate: 3.0e-3
clip: 0.2
