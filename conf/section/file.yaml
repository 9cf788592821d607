# Your own line, from a workbook, a CSV file or a folder of them, TTOBench or railtoolkit: section.path.
name: file
path: ???
from_stop: 0  # a station's name, or its index
to_stop: null  # null is the next stop, or a timetable's last; an earlier one runs the line in reverse
trip_time_s: null  # the running time, without dwells; null is slack_pct above the minimum
slack_pct: 15
timetable: null  # a table of stations and times, a GTFS feed, or a TTOBench journey
trip_id: null  # which trip of a GTFS feed
dwell_s: 0  # at each stop on the way for which no dwell is given
dwell_in_running: null  # whether it comes off the running times where a feed's arrival equals its departure; null is true if you set it
time_unit: null  # s, min or h, for a timetable's times that state no unit
encoding: null  # of files that are not in Unicode, such as cp932; null is a guess between gbk and cp1252
timing_points: []  # [m from the departure, earliest s, latest s]; either time may be null
neutral_sections_m: []  # [start, end], in the line's positions

id: null  # which path of a railtoolkit file
columns: null  # what your own headers hold, as in {Ratio: gradient, Cant: ignore}
position_unit: null  # m or km, for positions that state no unit
gradient_unit: null  # permille, percent or ratio, likewise
up: null  # rising or falling: how positions run for an up train, where rows hold in one direction
line_speed_kmh: null  # the limit where no row gives one
stations_at: null  # start or end: where in its row a station lies, in a table of lengths
category: null  # of train, such as passenger, where rows differ by it; null takes the lowest limit
named_stops: true  # false: a line in a single table stops only at its ends, whatever stations it names
