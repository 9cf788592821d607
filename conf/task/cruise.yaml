# Drive from one station to the next, on time and with little energy.
name: cruise
_target_: trainctl:cruise
_defaults_: {algo: ston, section: rongjing_wanyuan, train: dkz32}

# How the real train differs from the model. A factor is a number, or [low, high] drawn for each run.
disturbance:
  brake_gain: 1.0
  traction_gain: 1.0
  resistance_scale: 1.0
  noise_mps2: 0.0
  seed: null  # of the draws that are evaluated; null is the run's seed
runs: 1  # evaluated, each with its own draw
shield: full  # what keeps the limits: full; paper, Zhou et al.'s safe speed; or none. All three stop at the mark
safe_speed_beta: 0.9  # β of that safe speed; assumed, since the paper gives no value
shield_margin: null  # the share of model error that the shield allows for; null covers the disturbance
retime_at_s: null  # at this time the planned arrival moves by retime_by_s
retime_by_s: 0
stop_at_stations: false  # stop at every stop on the way; a timetable's stops are always kept
share_slack: null  # over a line's sections: given, equal or optimal; null is given with a timetable, else equal

# Setting the next two as the paper does makes algo=ston run as ston_paper, and likewise stod and itor.
# Any other change to these three makes it run as ston_guided.
observation: full  # or position_speed, the paper's
shaping: true  # false gives learners the plain reward
edition: 1  # only for old runs: 0 gives the inputs and the reward of trainctl/Cruise-v0
