# @package _global_
# Guo et al.'s picture, network and first set of rewards. "Ours" marks where the paper is silent or cannot be followed.
_task_: tracking
task:
  rewards: A  # ours: a3 is earned where the error grew. The paper says "shortened", as it does for a4
  frames: 2  # ours: one picture shows no trend, and an action only changes the force
_by_algo_:
  cnn_dqn:
    filters: [32, 64, 64]  # these sizes are from the authors' repository
    dense_units: 512
    contrast: false
    extreme_starts: false
    episode_steps: 500  # an episode ends on leaving the band, or after the steps of the paper's Fig. 4
    reward_scale: 1
    # Ours: the paper gives no settings for learning, so the rest are those of algo=cnn_dqn.
    learning_rate: 3.0e-4
    episodes: 100000  # at most
    settling_updates: 4000  # and then it stops
    patience: 1
