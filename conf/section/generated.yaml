# A random section, drawn from section.seed. trainctl/Cruise-v2 draws a new one at each reset.
name: generated
kind: restricted  # a metro with speed restrictions; or metro, which is hillier; or regional, of 4 to 50 km
seed: 0
trip_time_s: null  # null is slack_pct above the minimum
slack_pct: 15
