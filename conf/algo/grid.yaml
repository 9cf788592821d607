# Every combination of evenly spaced speeds and rates (Chen et al.).
name: grid
_tasks_:
  curves: trainctl:curves/grid

# null is the paper's grid: 7 speeds and 7 rates for 3 segments, 4 and 5 for 4, 4 and 3 for 5.
# Bands derived from a section's limits get 16, 8 and 6 speeds. Coasting curves get up to 10 million in all.
speed_levels: null
rate_levels: null
coast_levels: null
rates_mps2: null  # [low, high]; null is the paper's 0.5 to 1.1, or with coasting 80 to 100% of what the train can do
braking: before_limit  # at_limit is the paper's, which slows down only inside the slower segment
energy: null  # kinetic, or physical: the traction work under the train model. null is kinetic only with bands
coasting: null  # null is true where the energy is physical
selection: one_time  # the best curves for the planned time; each_time is the best one for each step of trip time
time_step_s: 1  # of those steps, and of best_by_time.csv
mode: balanced  # or energy, comfort: how the selection is ranked
min_punctuality_pct: 91
min_stop_accuracy_pct: null  # null is 98.5 for one time on a section with bands, and otherwise no filter
most_selected: 100
export_all: false  # true writes every feasible curve to curves.parquet
