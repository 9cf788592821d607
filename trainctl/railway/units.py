"""Constants, and the factors that turn other units into SI."""

GRAVITY = 9.81  # m/s²
KMH = 1 / 3.6  # m/s
KWH = 3.6e6  # J
TICK_S = 0.1  # a command is held this long
TICKS_PER_S = 10
