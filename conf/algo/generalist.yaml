# One policy for any metro section and timetable. eval uses the shipped weights; train remakes them.
name: generalist
_tasks_:
  cruise: trainctl:cruise/generalist

episodes: 6400  # each on a newly generated section
hidden_units: [128, 128, 128]
labelled_share: 0.3  # of the states visited, by the optimal solver
updates_per_episode: 8
batch_size: 256
learning_rate: 2.0e-3
