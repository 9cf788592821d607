# Many trains on one DC supply: what the substations deliver, and a timetable that reuses braking energy.
name: service
_target_: trainctl:service
_defaults_: {algo: synchronised, section: yizhuang, train: dkz32, supply: dc750}
_section_: {to_stop: last, dwell_s: 30}  # where neither the section's file nor the command gives one

headway_s: null  # from one train to the next; null is that of a GTFS feed's frequencies.txt, or else 254
turnaround_s: 120  # the wait at the far terminal, unless section.timetable gives it
min_turnaround_s: 120  # at both terminals; it sets the size of the fleet
dwell_noise_s: 0  # each dwell on the way is longer or shorter by up to this much, at random
dwell_errors_s: null  # in place of that, a list of errors that are equally likely
share_slack: null  # given, equal or optimal: how the way out's running time is divided; null is given, or else equal
