# Every combination of evenly spaced speeds and rates (Chen et al.).
name: grid
_tasks_:
  curves: trainctl:curves/grid

# null is the paper's grid: 7 speeds and 7 rates for 3 segments, 4 and 5 for 4, 4 and 3 for 5.
# Bands derived from a section's limits get 16, 8 and 6 speeds.
speed_levels: null
rate_levels: null
rates_mps2: [0.5, 1.1]
braking: before_limit  # at_limit is the paper's, which slows down only inside the slower segment
energy: kinetic  # or physical: the traction work under the train model
mode: balanced  # or energy, comfort: how the selection is ranked
min_punctuality_pct: 91
min_stop_accuracy_pct: 98.5
most_selected: 100
export_all: false  # true writes every feasible curve to curves.parquet
