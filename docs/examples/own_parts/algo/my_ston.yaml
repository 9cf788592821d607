# ston, with one more input and a residual network.
defaults: [ston, _self_]
name: my_ston
inputs: [section, mine.near_homes]
network: mine.residual
