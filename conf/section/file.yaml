# A section from a CSV or TTOBench JSON file: section.path.
name: file
path: ???
from_stop: 0
to_stop: null  # null is the next stop; a lower one than from_stop runs the line in reverse
trip_time_s: null  # null is slack_pct above the minimum
slack_pct: 15
