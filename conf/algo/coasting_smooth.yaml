# coasting within the comfort limit. The unlearned twin of the guided learners and of the generalist.
defaults:
  - coasting
  - _self_
name: coasting_smooth
smooth: true
