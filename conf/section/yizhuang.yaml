# Beijing's whole Yizhuang line: 22.7 km, with 14 stations from Songjiazhuang to Yizhuang.
# Stops, limits and gradients: CN_Songjiazhuang_Yizhuang in TTOBench (Kouzoupis, Pendharkar and Corman; BSD-2-Clause).
name: yizhuang
from_stop: 0  # a station's name, or its index
to_stop: null  # null is the next stop, or a timetable's last; an earlier one runs the line in reverse
trip_time_s: null  # the running time, without dwells; null is slack_pct above the minimum
slack_pct: 15
timetable: null  # a table of stations and times, a GTFS feed, or a TTOBench journey
trip_id: null  # which trip of a GTFS feed
columns: null  # what a timetable's own headers hold, as in {Halt: station, In: arrival}
dwell_s: 0  # at each stop on the way for which no dwell is given
dwell_in_running: null  # whether it comes off the running times where a feed's arrival equals its departure; null is true if you set it
time_unit: null  # s, min or h, for a timetable's times that state no unit
encoding: null  # of files that are not in Unicode, such as cp932; null is a guess between gbk and cp1252
timing_points: []  # [m from the departure, earliest s, latest s]; either time may be null
neutral_sections_m: []  # [start, end], in the line's positions
length_m: 22728
stations: [
  [Songjiazhuang, 0], [Xiaocun, 2631], [Xiaohongmen, 3906], [Jiugong, 6272], [Yizhuangqiao, 8254], [Wenhuayuan, 9274],
  [Wanyuan, 10785], [Rongjing, 12065], [Rongchang, 13419], [Tongjinan, 15757], [Jinghai, 18022], [Ciqunan, 20108],
  [Ciqu, 21394], [Yizhuang, 22728]
]
speed_limits_kmh: [
  [0, 50], [150, 84], [480, 65], [1161, 84], [2501, 60], [2643, 84], [2797, 74], [3534, 84], [3780, 60], [3918, 84],
  [5808, 74], [6141, 60], [6281, 84], [8122, 60], [8265, 84], [9116, 60], [9259, 84], [10655, 60], [10797, 84],
  [11933, 60], [12077, 84], [13289, 60], [13431, 84], [14649, 69], [15426, 84], [15624, 60], [15768, 84], [17891, 60],
  [18033, 84], [19982, 60], [20120, 84], [21264, 60], [21406, 84], [22596, 60]
]
gradients_permille: [
  [0, -2], [160, -3], [470, 10.4], [970, 3], [1370, -8], [1880, 3], [2500, -2], [2770, -3], [3170, 8.2], [3570, 2],
  [3940, -20.4], [4200, -24], [4800, 0], [5200, -2], [5800, -3.2], [6050, 0], [6370, 3.3], [6770, 2.8], [7150, -15.6],
  [7415, 9], [7675, 0], [8376, 5], [8746, -2], [9036, 0], [9366, -2], [9806, 5], [10126, 3], [10606, 0], [10866, 2],
  [11426, -3], [11826, 0], [12116, 3.5], [12736, -1.8], [13116, 0], [13526, -0.5], [13926, 1.5], [14546, -1],
  [15176, 6], [15476, 0], [16006, -8], [16326, -3], [16696, 5], [17136, 1.4], [17816, 0], [18136, 15.5], [18486, 24],
  [19186, -3], [19426, 10.1], [19776, 2], [20121, -3], [20796, 3], [21231, 2], [21481, 20], [21681, 3],
  [22066, -18.9], [22416, 2]
]
curve_radii_m: []
