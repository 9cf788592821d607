# Many trains on one DC supply: what the substations deliver, and a timetable that reuses braking energy.
name: service
_target_: trainctl:service
_defaults_: {algo: synchronised, section: yizhuang, train: dkz32, supply: dc750}
_section_: {to_stop: last, dwell_s: 30}  # where neither the section's file nor the command gives one

headway_s: 254  # from one train to the next
turnaround_s: 120  # the wait at the far terminal, unless section.timetable gives it
min_turnaround_s: 120  # at both terminals; it sets the size of the fleet
dwell_noise_s: 0  # each dwell on the way is longer or shorter by up to this much, at random
