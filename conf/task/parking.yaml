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
allowances: true  # for the gradient and the brakes' delay; false is the paper's
# null is learned. The paper gives no step sizes.
step_sizes: {fixed: null, variable: null, gradient: null, newton: null}
reserve_m: null  # of the last stretch, planned at full braking
aim_m: null  # past the mark, from the last balise
integration_step_s: 0.1
