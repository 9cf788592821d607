# The 26 directed sections of Beijing's Yizhuang line, each at 8, 15 and 30% of slack.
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
  songjiazhuang_xiaocun_8: [section.from_stop=0, section.to_stop=1, section.trip_time_s=167.6]
  xiaocun_xiaohongmen_8: [section.from_stop=1, section.to_stop=2, section.trip_time_s=97.1]
  xiaohongmen_jiugong_8: [section.from_stop=2, section.to_stop=3, section.trip_time_s=144.1]
  jiugong_yizhuangqiao_8: [section.from_stop=3, section.to_stop=4, section.trip_time_s=127.6]
  yizhuangqiao_wenhuayuan_8: [section.from_stop=4, section.to_stop=5, section.trip_time_s=83.6]
  wenhuayuan_wanyuan_8: [section.from_stop=5, section.to_stop=6, section.trip_time_s=105.2]
  wanyuan_rongjing_8: [section.from_stop=6, section.to_stop=7, section.trip_time_s=95.0]
  rongjing_rongchang_8: [section.from_stop=7, section.to_stop=8, section.trip_time_s=98.8]
  rongchang_tongjinan_8: [section.from_stop=8, section.to_stop=9, section.trip_time_s=152.5]
  tongjinan_jinghai_8: [section.from_stop=9, section.to_stop=10, section.trip_time_s=140.2]
  jinghai_ciqunan_8: [section.from_stop=10, section.to_stop=11, section.trip_time_s=133.8]
  ciqunan_ciqu_8: [section.from_stop=11, section.to_stop=12, section.trip_time_s=94.3]
  ciqu_yizhuang_8: [section.from_stop=12, section.to_stop=13, section.trip_time_s=100.0]
  yizhuang_ciqu_8: [section.from_stop=13, section.to_stop=12, section.trip_time_s=97.6]
  ciqu_ciqunan_8: [section.from_stop=12, section.to_stop=11, section.trip_time_s=94.2]
  ciqunan_jinghai_8: [section.from_stop=11, section.to_stop=10, section.trip_time_s=131.6]
  jinghai_tongjinan_8: [section.from_stop=10, section.to_stop=9, section.trip_time_s=140.3]
  tongjinan_rongchang_8: [section.from_stop=9, section.to_stop=8, section.trip_time_s=151.7]
  rongchang_rongjing_8: [section.from_stop=8, section.to_stop=7, section.trip_time_s=98.3]
  rongjing_wanyuan_8: [section.from_stop=7, section.to_stop=6, section.trip_time_s=94.9]
  wanyuan_wenhuayuan_8: [section.from_stop=6, section.to_stop=5, section.trip_time_s=105.3]
  wenhuayuan_yizhuangqiao_8: [section.from_stop=5, section.to_stop=4, section.trip_time_s=82.8]
  yizhuangqiao_jiugong_8: [section.from_stop=4, section.to_stop=3, section.trip_time_s=127.3]
  jiugong_xiaohongmen_8: [section.from_stop=3, section.to_stop=2, section.trip_time_s=145.0]
  xiaohongmen_xiaocun_8: [section.from_stop=2, section.to_stop=1, section.trip_time_s=97.6]
  xiaocun_songjiazhuang_8: [section.from_stop=1, section.to_stop=0, section.trip_time_s=170.1]
  songjiazhuang_xiaocun_15: [section.from_stop=0, section.to_stop=1, section.trip_time_s=178.5]
  xiaocun_xiaohongmen_15: [section.from_stop=1, section.to_stop=2, section.trip_time_s=103.3]
  xiaohongmen_jiugong_15: [section.from_stop=2, section.to_stop=3, section.trip_time_s=153.4]
  jiugong_yizhuangqiao_15: [section.from_stop=3, section.to_stop=4, section.trip_time_s=135.9]
  yizhuangqiao_wenhuayuan_15: [section.from_stop=4, section.to_stop=5, section.trip_time_s=89.0]
  wenhuayuan_wanyuan_15: [section.from_stop=5, section.to_stop=6, section.trip_time_s=112.0]
  wanyuan_rongjing_15: [section.from_stop=6, section.to_stop=7, section.trip_time_s=101.2]
  rongjing_rongchang_15: [section.from_stop=7, section.to_stop=8, section.trip_time_s=105.2]
  rongchang_tongjinan_15: [section.from_stop=8, section.to_stop=9, section.trip_time_s=162.4]
  tongjinan_jinghai_15: [section.from_stop=9, section.to_stop=10, section.trip_time_s=149.2]
  jinghai_ciqunan_15: [section.from_stop=10, section.to_stop=11, section.trip_time_s=142.4]
  ciqunan_ciqu_15: [section.from_stop=11, section.to_stop=12, section.trip_time_s=100.4]
  ciqu_yizhuang_15: [section.from_stop=12, section.to_stop=13, section.trip_time_s=106.5]
  yizhuang_ciqu_15: [section.from_stop=13, section.to_stop=12, section.trip_time_s=103.9]
  ciqu_ciqunan_15: [section.from_stop=12, section.to_stop=11, section.trip_time_s=100.3]
  ciqunan_jinghai_15: [section.from_stop=11, section.to_stop=10, section.trip_time_s=140.1]
  jinghai_tongjinan_15: [section.from_stop=10, section.to_stop=9, section.trip_time_s=149.4]
  tongjinan_rongchang_15: [section.from_stop=9, section.to_stop=8, section.trip_time_s=161.5]
  rongchang_rongjing_15: [section.from_stop=8, section.to_stop=7, section.trip_time_s=104.7]
  rongjing_wanyuan_15: [section.from_stop=7, section.to_stop=6, section.trip_time_s=101.0]
  wanyuan_wenhuayuan_15: [section.from_stop=6, section.to_stop=5, section.trip_time_s=112.1]
  wenhuayuan_yizhuangqiao_15: [section.from_stop=5, section.to_stop=4, section.trip_time_s=88.2]
  yizhuangqiao_jiugong_15: [section.from_stop=4, section.to_stop=3, section.trip_time_s=135.6]
  jiugong_xiaohongmen_15: [section.from_stop=3, section.to_stop=2, section.trip_time_s=154.4]
  xiaohongmen_xiaocun_15: [section.from_stop=2, section.to_stop=1, section.trip_time_s=104.0]
  xiaocun_songjiazhuang_15: [section.from_stop=1, section.to_stop=0, section.trip_time_s=181.2]
  songjiazhuang_xiaocun_30: [section.from_stop=0, section.to_stop=1, section.trip_time_s=201.8]
  xiaocun_xiaohongmen_30: [section.from_stop=1, section.to_stop=2, section.trip_time_s=116.8]
  xiaohongmen_jiugong_30: [section.from_stop=2, section.to_stop=3, section.trip_time_s=173.4]
  jiugong_yizhuangqiao_30: [section.from_stop=3, section.to_stop=4, section.trip_time_s=153.6]
  yizhuangqiao_wenhuayuan_30: [section.from_stop=4, section.to_stop=5, section.trip_time_s=100.6]
  wenhuayuan_wanyuan_30: [section.from_stop=5, section.to_stop=6, section.trip_time_s=126.7]
  wanyuan_rongjing_30: [section.from_stop=6, section.to_stop=7, section.trip_time_s=114.4]
  rongjing_rongchang_30: [section.from_stop=7, section.to_stop=8, section.trip_time_s=118.9]
  rongchang_tongjinan_30: [section.from_stop=8, section.to_stop=9, section.trip_time_s=183.5]
  tongjinan_jinghai_30: [section.from_stop=9, section.to_stop=10, section.trip_time_s=168.7]
  jinghai_ciqunan_30: [section.from_stop=10, section.to_stop=11, section.trip_time_s=161.0]
  ciqunan_ciqu_30: [section.from_stop=11, section.to_stop=12, section.trip_time_s=113.5]
  ciqu_yizhuang_30: [section.from_stop=12, section.to_stop=13, section.trip_time_s=120.3]
  yizhuang_ciqu_30: [section.from_stop=13, section.to_stop=12, section.trip_time_s=117.5]
  ciqu_ciqunan_30: [section.from_stop=12, section.to_stop=11, section.trip_time_s=113.4]
  ciqunan_jinghai_30: [section.from_stop=11, section.to_stop=10, section.trip_time_s=158.4]
  jinghai_tongjinan_30: [section.from_stop=10, section.to_stop=9, section.trip_time_s=168.9]
  tongjinan_rongchang_30: [section.from_stop=9, section.to_stop=8, section.trip_time_s=182.6]
  rongchang_rongjing_30: [section.from_stop=8, section.to_stop=7, section.trip_time_s=118.4]
  rongjing_wanyuan_30: [section.from_stop=7, section.to_stop=6, section.trip_time_s=114.2]
  wanyuan_wenhuayuan_30: [section.from_stop=6, section.to_stop=5, section.trip_time_s=126.7]
  wenhuayuan_yizhuangqiao_30: [section.from_stop=5, section.to_stop=4, section.trip_time_s=99.7]
  yizhuangqiao_jiugong_30: [section.from_stop=4, section.to_stop=3, section.trip_time_s=153.2]
  jiugong_xiaohongmen_30: [section.from_stop=3, section.to_stop=2, section.trip_time_s=174.6]
  xiaohongmen_xiaocun_30: [section.from_stop=2, section.to_stop=1, section.trip_time_s=117.5]
  xiaocun_songjiazhuang_30: [section.from_stop=1, section.to_stop=0, section.trip_time_s=204.8]
