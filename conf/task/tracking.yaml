# Follow a speed curve from pictures, on Guo et al.'s fitted formula for a train, or on the full train model.
name: tracking
_target_: trainctl:tracking
_defaults_: {algo: cnn_dqn, section: rongjing_wanyuan, train: dkz32}

plant: fitted  # or train
actions: a  # a, b or c
rewards: D  # A to F
frames: 2  # consecutive pictures in one observation
runs: 100  # evaluated

# plant=fitted. A start is drawn from the target ± start_speed_kmh and the holding force ± start_force.
start_speed_kmh: 0.3
start_force: 10
fit:  # v' = a1·v² + a2·v + b·u + d + noise; the fit of Guo et al. (GitHub, wuziheng/DQN-ATO)
  target_kmh: 70
  coefficients: [-7.0e-5, 1.0007, 0.005, -0.0026]
  drift_per_step: [0, 0, 0, 0]
  noise_kmh: 0

# plant=train
reference: optimal  # or quadratic, or a CSV file with time_s and speed_mps
disturbance:
  brake_gain: 1.0
  traction_gain: 1.0
  resistance_scale: 1.0
  noise_mps2: 0.0
shield_margin: null
edition: 1  # only for old runs: 0 gives the picture and the reward of trainctl/Tracking-v0
