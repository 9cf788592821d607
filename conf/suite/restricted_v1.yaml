# Eight metro sections, most with speed restrictions on the way, where one coasting point is not enough.
# Frozen: it takes nothing from another file, and a changed suite gets a new name.
# The sections were made for this project. The train is a copy of train=dkz32.
train:
  name: dkz32
  mass_kg: 199000
  rotating_mass_factor: 0.06
  length_m: 0
  max_traction_mps2: 0.6
  max_braking_mps2: 1.0
  resistance_n_per_kn: [1.244, 0.0145, 0.000136]
  load_kg: 0
  auxiliary_kw: 0
  traction_dead_time_s: 1.0
  traction_lag_s: 0.4
  braking_dead_time_s: 0.8
  braking_lag_s: 0.4
  traction_efficiency: 0.85
  regeneration_efficiency: 0.6
  vehicles:
    - [33000, 0.1, 0]
    - [35000, 0, 0.15]
    - [28000, 0.1, 0]
    - [35000, 0, 0.15]
    - [35000, 0, 0.15]
    - [33000, 0.1, 0]
section:
  length_m: ???  # each case gives its own
common:
  - task.disturbance.brake_gain=1
  - task.disturbance.traction_gain=1
  - task.disturbance.resistance_scale=1
  - task.disturbance.noise_mps2=0
  - task.disturbance.seed=0
  - task.runs=1
  - task.shield_margin=null
  - task.retime_at_s=null
  - task.retime_by_s=0
  - task.stop_at_stations=false
  - task.share_slack=null
cases:
  r0:
    - section.length_m=3140
    - section.trip_time_s=212
    - section.speed_limits_kmh=[[0,55],[140,80],[890,45],[1040,80],[3010,60]]
    - section.gradients_permille=[[0,0],[180,9],[730,0],[1330,0],[1700,-1],[1910,7],[2230,-12],[2750,12],[3020,0]]
  r1:
    - section.length_m=1320
    - section.trip_time_s=133
    - section.speed_limits_kmh=[[0,60],[180,80],[540,35],[740,80],[1190,55]]
    - section.gradients_permille=[[0,0],[130,0],[770,-12],[1200,0]]
  r2:
    - section.length_m=1350
    - section.trip_time_s=154
    - section.speed_limits_kmh=[[0,60],[160,75],[460,35],[830,75],[1220,55]]
    - section.gradients_permille=[[0,0],[140,-5],[620,-19],[890,-19],[1230,0]]
  r3:
    - section.length_m=1240
    - section.trip_time_s=106
    - section.speed_limits_kmh=[[0,60],[140,85],[1110,60]]
    - section.gradients_permille=[[0,0],[120,1],[340,-12],[570,-3],[1120,0]]
  r4:
    - section.length_m=2200
    - section.trip_time_s=158
    - section.speed_limits_kmh=[[0,55],[180,70],[1230,60],[1610,70],[2070,55]]
    - section.gradients_permille=[[0,0],[120,0],[510,-2],[1020,0],[1440,18],[2080,0]]
  r5:
    - section.length_m=3130
    - section.trip_time_s=245
    - section.speed_limits_kmh=[[0,50],[110,85],[420,35],[650,85],[2090,50],[2240,85],[3000,60]]
    - section.gradients_permille=[[0,0],[110,-9],[390,1],[640,8],[940,1],[1280,2],[1900,-12],[2460,0],[3010,0]]
  r6:
    - section.length_m=2160
    - section.trip_time_s=155
    - section.speed_limits_kmh=[[0,60],[150,85],[530,55],[910,85],[2030,60]]
    - section.gradients_permille=[[0,0],[140,-7],[710,2],[1220,2],[1510,1],[1710,21],[2040,0]]
  r7:
    - section.length_m=1310
    - section.trip_time_s=119
    - section.speed_limits_kmh=[[0,50],[120,85],[640,50],[900,85],[1180,55]]
    - section.gradients_permille=[[0,0],[160,13],[520,-5],[770,25],[1190,0]]
