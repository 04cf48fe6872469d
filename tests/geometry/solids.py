"""Closed surfaces and STL files made from sections, for the tests and the benchmark of CAD parts."""

import numpy as np
import shapely
from scipy.spatial.transform import Rotation

from lumped.formats.geometry.cad import parse_cad
from lumped.model.geometry.parts import Extruded, Turned

TILT = Rotation.from_euler("xyz", [31, -17, 58], degrees=True).as_matrix()


def _between(lower, upper):
    """Return the triangles between two closed rows of corners."""
    lower_next, upper_next = np.roll(lower, -1, axis=0), np.roll(upper, -1, axis=0)
    return np.concatenate(
        [np.stack([lower, lower_next, upper_next], axis=1), np.stack([lower, upper_next, upper], axis=1)]
    )


def triangles_of(shape, sectors=96):
    if isinstance(shape, Turned):
        angles = 2 * np.pi * np.arange(sectors) / sectors
        rows = [np.column_stack([r * np.cos(angles), r * np.sin(angles), z + 0 * angles]) for r, z in shape.rings[0]]
        return np.concatenate([_between(*pair) for pair in zip(rows, rows[1:] + rows[:1], strict=True)])
    half = shape.length / 2
    (outline, *holes) = shape.rings
    walls = [_between(np.insert(ring, 2, -half, axis=1), np.insert(ring, 2, half, axis=1)) for ring in shape.rings]
    end = shapely.get_coordinates(shapely.constrained_delaunay_triangles(shapely.Polygon(outline, holes)))
    end = end.reshape(-1, 4, 2)[:, :3]
    return np.concatenate([*walls, np.insert(end, 2, -half, axis=2), np.insert(end, 2, half, axis=2)[:, ::-1]])


def brick(width, height, length):
    return Extruded(np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width / 2, height / 2], length=length)


def stl_of(triangles, header=b"solid, as some programs begin a binary file"):
    """Return the triangles as an STL file in millimetres."""
    rows = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    rows["corners"] = 1000 * triangles
    return header.ljust(80) + len(rows).to_bytes(4, "little") + rows.tobytes()


def as_cad(shape, tilted=False, sectors=96):
    triangles = triangles_of(shape, sectors)
    return parse_cad(stl_of(triangles @ TILT.T + [0.3, -0.1, 0.2] if tilted else triangles), "part.stl", 0.001)


def step_of_box(*sizes):
    """Return a minimal STEP file of a faceted box, in millimetres."""
    lines = []

    def entity(text):
        lines.append(f"#{len(lines) + 1}={text};")
        return f"#{len(lines)}"

    def vector(kind, values):
        return entity(f"{kind}('',({','.join(f'{value:.6f}' for value in values)}))")

    faces = []
    for corners in triangles_of(brick(*sizes)):
        points = [vector("CARTESIAN_POINT", corner) for corner in corners]
        normal = vector("DIRECTION", np.cross(corners[1] - corners[0], corners[2] - corners[0]))
        axes = entity(f"AXIS2_PLACEMENT_3D('',{points[0]},{normal},{vector('DIRECTION', corners[1] - corners[0])})")
        loop = entity(f"POLY_LOOP('',({','.join(points)}))")
        plane = entity(f"PLANE('',{axes})")
        bound = entity(f"FACE_OUTER_BOUND('',{loop},.T.)")
        faces.append(entity(f"FACE_SURFACE('',({bound}),{plane},.T.)"))
    shell = entity(f"CLOSED_SHELL('',({','.join(faces)}))")
    solid = entity(f"FACETED_BREP('',{shell})")
    unit = entity("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
    space = entity(
        f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit}))REPRESENTATION_CONTEXT('',''))"
    )
    shape = entity(f"FACETED_BREP_SHAPE_REPRESENTATION('',({solid}),{space})")
    use = entity("APPLICATION_CONTEXT('')")
    kind = entity(f"PRODUCT_CONTEXT('',{use},'')")
    stage = entity(f"PRODUCT_DEFINITION_CONTEXT('',{use},'')")
    product = entity(f"PRODUCT('box','box','',({kind}))")
    version = entity(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
    definition = entity(f"PRODUCT_DEFINITION('','',{version},{stage})")
    owner = entity(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
    entity(f"SHAPE_DEFINITION_REPRESENTATION({owner},{shape})")
    header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"
    return "\n".join(["ISO-10303-21;HEADER;", header, "ENDSEC;DATA;", *lines, "ENDSEC;END-ISO-10303-21;"]).encode()
