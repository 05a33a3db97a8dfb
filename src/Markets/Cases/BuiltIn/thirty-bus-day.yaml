description: The 30-bus game over a synthetic day of 24 hours.
base: thirty-bus
# Synthetic: a night valley, a late-morning peak and a higher evening peak, from midnight on.
load_scale: [0.70, 0.66, 0.64, 0.63, 0.65, 0.72, 0.84, 0.96, 1.06, 1.13, 1.16, 1.13,
             1.05, 1.02, 1.03, 1.05, 1.10, 1.19, 1.25, 1.23, 1.15, 1.02, 0.88, 0.77]
