"""Methods that learn from a replay buffer, with target networks and one-step targets: NAF, DDPG, TD3, SAC and DQN.

`loop.py` is the loop that all five share. Each method's file has its losses as pure functions, and its update.
A continuous action is one number from −1 to 1.
"""
