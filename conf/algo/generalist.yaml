# One guided policy for any section, train and timetable. eval uses the shipped weights; train remakes them.
name: generalist
_tasks_:
  cruise: trainctl:cruise/imitation/generalist

episodes: 2400  # each on a newly generated section
hidden_units: [128, 128, 128]
labelled_share: 0.3  # of the states visited, by the smooth MPC
updates_per_episode: 12
batch_size: 256
learning_rate: 2.0e-3
