"""Customary limits, which give warnings or notes. They are guidance and not physics."""

from hxdoc.calc.formula import Range

# m/s, after Sinnott. The gas limit is his figure for atmospheric pressure.
LIQUID_IN_DUCT: Range = (1.0, 4.0)
LIQUID_ACROSS_BUNDLE: Range = (0.3, 1.0)
GAS_VELOCITY: Range = (None, 30.0)

# W/(m²·K), by the sorted kinds of the two streams.
TYPICAL_COEFFICIENT = {
    ("gas", "gas"): (5.0, 35.0),
    ("gas", "liquid"): (15.0, 70.0),
    ("liquid", "liquid"): (150.0, 1200.0),
    ("condensing", "liquid"): (300.0, 1200.0),
}
# The same, for the services that the table above is too narrow for.
TYPICAL_FOR_STEAM = (300.0, 4000.0)
TYPICAL_UNDER_PRESSURE = {
    ("gas", "gas"): (5.0, 500.0),
    ("gas", "liquid"): (15.0, 400.0),
}
SMALLEST_CORRECTION_FACTOR = 0.75

BAFFLE_SPACING_RATIO = (0.2, 1.0)
SMALLEST_BAFFLE_SPACING = 0.05
USUAL_CUT = 0.25

# hxdoc's own thresholds.
LONGEST_UNCORRECTED_END_SPACE = 2.0
SMALLEST_IGNORED_WALL_FACTOR = 0.95
LARGEST_IMBALANCE = 0.01
LARGEST_GAS_DROP = 0.1
LIGHTEST_LIQUID = 60.0  # kg/m³, below that of liquid hydrogen
LARGEST_IGNORED_BEND = 0.005
LARGEST_ROUTE_DIFFERENCE = 0.001
LARGEST_COLBURN_DIFFERENCE = 0.1
SMALLEST_APPROACH = 1.0
SMALLEST_USEFUL_GAIN = 1.000001
WINDOW_AREA_RATIO = (0.5, 2.0)
LARGEST_IGNORED_LEAKAGE = 0.2
LARGEST_PASS_IMBALANCE = 0.2
LARGEST_NOZZLE_SHARE = 0.75
BOILS_WITHIN = 2.0  # K
ATMOSPHERIC_UP_TO = 2e5  # Pa
# How much more area or drop by another shell-side method is unusual; and by all others, telling.
UNUSUAL_METHOD_SPREAD, TELLING_METHOD_SPREAD = 1 / 3, 0.1
LARGEST_SEGMENT_DIFFERENCE = 0.02
# The same for a pressure drop, whose correlations are less certain.
LARGEST_DROP_DIFFERENCE = 0.05
# What 50 K between the tubes and the shell makes in steel.
LARGEST_DIFFERENTIAL_STRAIN = 6e-4
