# Stop at the platform doors, knowing position and speed only at balises.
name: parking
_target_: trainctl:parking
_defaults_: {algo: fqla, section: jiugong_xiaohongmen, train: dkz32}

balises_m: [100, 64, 36, 16, 4, 0]  # to the mark; the paper's, as are the speeds
entry_speeds_mps: [9, 11.5]
trial_speeds: 100  # stops in a trial, at evenly spaced entry speeds; the paper has 10 and 100
stops: 10000  # evaluated, at random entry speeds
disturbance:  # ours: the paper gives no sizes
  brake_gain: 1.0
  traction_gain: 1.0
  resistance_scale: 1.0
  noise_mps2: 0.02
step_sizes:  # of the strategies; the paper gives none. Ours are tuned for the learners: see docs/parking.md.
  fixed: 0.14
  variable: 7.1
  gradient: 1.0e-7
  newton: 0.12
integration_step_s: 0.1
