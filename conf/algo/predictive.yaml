# Estimates the brake gain, and solves the train model for the rate that stops on the mark.
name: predictive
_tasks_:
  parking: trainctl:parking/predictive

# What the estimator expects, as standard deviations. It does not know the real disturbance.
assumed_gain_spread: 0.03
assumed_noise_mps2: 0.02
last_braking_share: 0.9  # of full braking, planned for after the last balise
