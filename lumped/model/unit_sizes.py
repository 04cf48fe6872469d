"""The sizes of units in SI. Each is the unit's exact definition."""

MINUTE = 60.0  # s
HOUR = 3600.0  # s
DAY = 86_400.0  # s

INCH = 0.0254  # m
SIXTEENTH = INCH / 16  # m; the unit of distance in the end-quench test
FOOT = 0.3048  # m
US_GALLON = 231 * INCH**3  # m³

POUND = 0.45359237  # kg
STANDARD_GRAVITY = 9.80665  # m/s²
PSI = POUND * STANDARD_GRAVITY / INCH**2  # Pa
KSI = 1e3 * POUND * STANDARD_GRAVITY / INCH**2  # Pa

BTU = 1055.05585262  # J; the International Table Btu
DEGREE_F = 5 / 9  # K
