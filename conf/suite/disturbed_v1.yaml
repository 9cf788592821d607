# The Yizhuang line's 26 sections at 15% of slack, with unknown gains and resistance; every third is retimed.
# Frozen: it takes nothing from another file, and a changed suite gets a new name.
# The line is a copy of section=yizhuang, from TTOBench (Kouzoupis, Pendharkar and Corman; BSD-2-Clause), and the
# train of train=dkz32. A trip time is the minimum plus the slack, to a tenth of a second.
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
  name: Yizhuang line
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
common:
  - task.disturbance.brake_gain=[0.9,1.1]
  - task.disturbance.traction_gain=[0.9,1.1]
  - task.disturbance.resistance_scale=[0.5,2]
  - task.disturbance.noise_mps2=0
  - task.runs=1
  - task.shield_margin=null
  - task.retime_at_s=null
  - task.retime_by_s=0
  - task.stop_at_stations=false
  - task.share_slack=null
cases:
  songjiazhuang_xiaocun: [
    section.from_stop=0, section.to_stop=1, section.trip_time_s=178.5,
    task.disturbance.seed=1]
  xiaocun_xiaohongmen: [
    section.from_stop=1, section.to_stop=2, section.trip_time_s=103.3,
    task.disturbance.seed=2]
  xiaohongmen_jiugong: [
    section.from_stop=2, section.to_stop=3, section.trip_time_s=153.4,
    task.disturbance.seed=3, task.retime_at_s=20, task.retime_by_s=10]
  jiugong_yizhuangqiao: [
    section.from_stop=3, section.to_stop=4, section.trip_time_s=135.9,
    task.disturbance.seed=4]
  yizhuangqiao_wenhuayuan: [
    section.from_stop=4, section.to_stop=5, section.trip_time_s=89.0,
    task.disturbance.seed=5]
  wenhuayuan_wanyuan: [
    section.from_stop=5, section.to_stop=6, section.trip_time_s=112.0,
    task.disturbance.seed=6, task.retime_at_s=20, task.retime_by_s=-3]
  wanyuan_rongjing: [
    section.from_stop=6, section.to_stop=7, section.trip_time_s=101.2,
    task.disturbance.seed=7]
  rongjing_rongchang: [
    section.from_stop=7, section.to_stop=8, section.trip_time_s=105.2,
    task.disturbance.seed=8]
  rongchang_tongjinan: [
    section.from_stop=8, section.to_stop=9, section.trip_time_s=162.4,
    task.disturbance.seed=9, task.retime_at_s=20, task.retime_by_s=10]
  tongjinan_jinghai: [
    section.from_stop=9, section.to_stop=10, section.trip_time_s=149.2,
    task.disturbance.seed=10]
  jinghai_ciqunan: [
    section.from_stop=10, section.to_stop=11, section.trip_time_s=142.4,
    task.disturbance.seed=11]
  ciqunan_ciqu: [
    section.from_stop=11, section.to_stop=12, section.trip_time_s=100.4,
    task.disturbance.seed=12, task.retime_at_s=20, task.retime_by_s=-3]
  ciqu_yizhuang: [
    section.from_stop=12, section.to_stop=13, section.trip_time_s=106.5,
    task.disturbance.seed=13]
  yizhuang_ciqu: [
    section.from_stop=13, section.to_stop=12, section.trip_time_s=103.9,
    task.disturbance.seed=14]
  ciqu_ciqunan: [
    section.from_stop=12, section.to_stop=11, section.trip_time_s=100.3,
    task.disturbance.seed=15, task.retime_at_s=20, task.retime_by_s=10]
  ciqunan_jinghai: [
    section.from_stop=11, section.to_stop=10, section.trip_time_s=140.1,
    task.disturbance.seed=16]
  jinghai_tongjinan: [
    section.from_stop=10, section.to_stop=9, section.trip_time_s=149.4,
    task.disturbance.seed=17]
  tongjinan_rongchang: [
    section.from_stop=9, section.to_stop=8, section.trip_time_s=161.5,
    task.disturbance.seed=18, task.retime_at_s=20, task.retime_by_s=-3]
  rongchang_rongjing: [
    section.from_stop=8, section.to_stop=7, section.trip_time_s=104.7,
    task.disturbance.seed=19]
  rongjing_wanyuan: [
    section.from_stop=7, section.to_stop=6, section.trip_time_s=101.0,
    task.disturbance.seed=20]
  wanyuan_wenhuayuan: [
    section.from_stop=6, section.to_stop=5, section.trip_time_s=112.1,
    task.disturbance.seed=21, task.retime_at_s=20, task.retime_by_s=10]
  wenhuayuan_yizhuangqiao: [
    section.from_stop=5, section.to_stop=4, section.trip_time_s=88.2,
    task.disturbance.seed=22]
  yizhuangqiao_jiugong: [
    section.from_stop=4, section.to_stop=3, section.trip_time_s=135.6,
    task.disturbance.seed=23]
  jiugong_xiaohongmen: [
    section.from_stop=3, section.to_stop=2, section.trip_time_s=154.4,
    task.disturbance.seed=24, task.retime_at_s=20, task.retime_by_s=-3]
  xiaohongmen_xiaocun: [
    section.from_stop=2, section.to_stop=1, section.trip_time_s=104.0,
    task.disturbance.seed=25]
  xiaocun_songjiazhuang: [
    section.from_stop=1, section.to_stop=0, section.trip_time_s=181.2,
    task.disturbance.seed=26]
