"""The `-v0` environments: a name, a version, and the words that keep each as it was.

Beside `-v1`, Cruise-v0 holds no command within the comfort limit, and its score forgives 0.5 s. Parking-v0 has fixed
step sizes, and does not allow for the gradient or the brakes' delay. Tracking-v0 does not correct its target, and its
`task.reference=quadratic` has a rounded stop.
"""

_PARKING_WORDS = (
    "task.allowances=false",
    "task.step_sizes.fixed=0.14",
    "task.step_sizes.variable=7.1",
    "task.step_sizes.gradient=1e-7",
    "task.step_sizes.newton=0.12",
)
V0_ENVIRONMENTS = (
    ("Cruise", 0, ("task.edition=0",)),
    ("Parking", 0, _PARKING_WORDS),
    ("Tracking", 0, ("task.edition=0",)),
)
