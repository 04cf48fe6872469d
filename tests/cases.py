"""Materials, media and cases that many tests use. None comes from the library."""

from hypothesis import strategies as st

from lumped import Block, Case, Composition, Cube, Curve, Cylinder, Material, Plate, Sphere, Stage, Steel, Tube, Until
from lumped.analysis.planning.plan import plan_of
from lumped.physics.steel.phases import generic_steel

PLAIN = Material(7800, 500, 25)
COPPER = Material(8933, 385, 401)
VARYING = Material(7900, Curve([(20, 470), (300, 555), (900, 635)]), Curve([(20, 14.8), (500, 22.2), (900, 27.7)]))
ALLOY_STEEL = generic_steel(Steel(Composition(C=0.4, Mn=0.85, Si=0.25, Cr=1.0, Mo=0.2)))
BOILING = Curve([(100, 450), (300, 950), (400, 1800), (500, 3200), (620, 3000), (780, 1100)])

# The relative error in time that docs/methods.md promises, by the number of axes.
PROMISED_ACCURACY = {1: 0.002, 2: 0.005, 3: 0.01}
SHAPES = [
    Sphere(0.03),
    Cylinder(0.025),
    Cylinder(0.03, 0.05),
    Cylinder(0.08, 0.012),
    Plate(0.02),
    Plate(0.012, cooled_faces=1),
    Cube(0.03),
    Block(0.04, 0.02),
    Block(0.04, 0.02, 0.07),
    Tube(0.05, 0.02),
    Tube(0.05, 0.03, 0.03),
]
ONE_AXIS = [shape for shape in SHAPES if len(shape.axes) == 1]


def quench(shape=SHAPES[1], material=PLAIN, h=1000.0, start=850.0, fluid=50.0, until=("core", 200.0), **case):
    return Case(shape, material, start, (Stage(Until(*until), h=h, fluid=fluid),), **case)


def between(low, high):
    """Return a strategy for numbers that are spread evenly on a log scale."""
    return st.floats(0, 1).map(lambda share: low * (high / low) ** share)


def ruling_of(result, requirements):
    return plan_of(result, requirements).ruling


def codes(result):
    return {notice.code for notice in result.warnings}
