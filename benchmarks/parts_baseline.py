"""Sections by finite elements, with scikit-fem: a converged reference, and the quick solve that ours is timed against.

They share nothing with Lumped's own meshes. The material's properties are constant, and h follows the surface.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
import skfem
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import SuperLU, splu
from scipy.spatial import Delaunay
from skfem.helpers import dot, grad

from lumped.model.arrays import Array
from lumped.model.curves import Curve
from lumped.model.geometry.parts import Section, Turned

CAPACITY = 7900.0 * 560.0  # J/(m³·K)
CONDUCTIVITY = 22.0  # W/(m·K)
START = 850.0  # °C
FLUID = 60.0  # °C


def _mesh(shape: Section, size: float) -> skfem.MeshTri:
    """Mesh a section with nodes along its edge, and a lattice of equilateral triangles inside."""
    polygon = shapely.Polygon(shape.rings[0], shape.rings[1:])
    rim = np.unique(shapely.get_coordinates(shapely.segmentize(polygon, size)), axis=0)
    left, bottom, right, top = polygon.bounds
    x, y = np.meshgrid(np.arange(left, right + size, size), np.arange(bottom, top, 0.866 * size))
    x[::2] += size / 2
    inside = shapely.contains_xy(polygon.buffer(-0.55 * size), x, y)
    points = np.concatenate([rim, np.column_stack([x[inside], y[inside]])])
    frame = points.mean(axis=0) + 5 * np.ptp(points, axis=0).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    triangles = Delaunay(np.concatenate([points, frame])).simplices
    triangles = triangles[triangles.max(axis=1) < len(points)]
    triangles = triangles[shapely.contains_xy(polygon, *points[triangles].mean(axis=1).T)]
    return skfem.MeshTri(np.ascontiguousarray(points.T), np.ascontiguousarray(triangles.T))


def _matrices(shape: Section, size: float, element: skfem.Element, halvings: int = 0) -> tuple[sparse.csr_matrix, ...]:
    """Return the capacity, conduction and surface matrices.

    Those of a turned part are weighted by the radius. The elements at the edge are halved `halvings` times.
    """
    mesh = _mesh(shape, size)
    power = int(isinstance(shape, Turned))
    for _ in range(halvings):
        mesh = mesh.refined(np.flatnonzero(np.isin(mesh.t, mesh.boundary_nodes()).any(axis=0)))
    mass = skfem.BilinearForm(lambda u, v, w: u * v * w.x[0] ** power)
    stiffness = skfem.BilinearForm(lambda u, v, w: dot(grad(u), grad(v)) * w.x[0] ** power)
    inside = skfem.Basis(mesh, element)
    surface = skfem.FacetBasis(mesh, element)
    return CAPACITY * mass.assemble(inside), CONDUCTIVITY * stiffness.assemble(inside), mass.assemble(surface)


@dataclass(frozen=True)
class Cooling:
    """The core and mean temperatures of a section against time."""

    time: Array
    core: Array
    mean: Array

    def time_to(self, place: str, target: float) -> float:
        return float(np.interp(-target, -np.minimum.accumulate(getattr(self, place)), self.time))


def converged(shape: Section, h: Curve, size: float, step: float, until: float) -> Cooling:
    """Cool a section until its core reaches `until` °C, with a fine mesh and short steps.

    The elements are quadratic, and are finer at the edge when h is high. The BDF2 time steps double up to `step`. Each
    step is implicit in a constant, high h. The difference from the true h is extrapolated from past steps.
    """
    halvings = max(round(np.log2(size * max(h.ys) / CONDUCTIVITY)), 0)
    mass, stiffness, surface = _matrices(shape, size, skfem.ElementTriP2(), halvings)
    implicit_h = 1.5 * max(h.ys)
    weights = mass @ np.ones(mass.shape[0]) / mass.sum()

    @cache
    def solver(lead: float, step: float) -> SuperLU:
        return splu(
            (lead * mass / step + stiffness + implicit_h * surface).tocsc(),
            "MMD_AT_PLUS_A",
            options={"SymmetricMode": True},
        )

    now = before = np.full(mass.shape[0], START - FLUID)
    rows = [(0.0, START, START)]
    width = step / 4**halvings / 2
    while rows[-1][1] > until:
        guess = 2 * now - before
        earlier = before
        correction = surface @ ((implicit_h - np.interp(guess + FLUID, h.xs, h.ys)) * guess)
        lead, past = (1.0, now) if len(rows) == 1 else (1.5, 2 * now - before / 2)
        before = now
        now = solver(lead, width).solve(mass @ past / width + correction)
        rows.append((rows[-1][0] + width, now.max() + FLUID, weights @ now + FLUID))
        if len(rows) % 150 == 0 and width < step:
            before = earlier
            width = 2 * width
    return Cooling(*np.array(rows).T)


def by_bdf(shape: Section, h: Curve, place: str, target: float, size: float, tolerance: float) -> float:
    """Return the time to the target, by linear elements with lumped masses and SciPy's BDF with a sparse Jacobian."""
    mass, stiffness, surface = _matrices(shape, size, skfem.ElementTriP1())
    capacities, area = (np.asarray(matrix.sum(axis=1)).ravel() for matrix in (mass, surface))
    conduction = -(sparse.diags(1 / capacities) @ stiffness).tocsc()
    exposed = area / capacities
    xs, ys = np.array(h.xs), np.array(h.ys)

    def loss(temperature: Array) -> Array:
        return exposed * np.interp(temperature, xs, ys) * (temperature - FLUID)

    def reached(_: float, temperature: Array) -> float:
        return (temperature.max() if place == "core" else capacities @ temperature / capacities.sum()) - target

    reached.terminal = True  # type: ignore[attr-defined]
    solution = solve_ivp(
        lambda _, temperature: conduction @ temperature - loss(temperature),
        (0, 1e6),
        np.full(len(capacities), START),
        "BDF",
        events=reached,
        jac=lambda _, temperature: conduction - sparse.diags(loss(temperature + 0.5) - loss(temperature - 0.5)),
        rtol=tolerance,
        atol=10 * tolerance,
    )
    return float(solution.t_events[0][0])
