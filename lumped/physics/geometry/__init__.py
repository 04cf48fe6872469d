"""Turn a real part's geometry into the finite volumes that the conduction kernel takes.

A section is meshed by `perimeter`, `edge_nodes`, `layers` and `triangles`, and a CAD part by `clipping` and
`cut_cells`. Both give a `mesh`. `rays`, `view_factors` and `bores` find each face's view factor to the surroundings.
`parts` puts these together for a shape, `lagging` finds its core, and `slices` chooses the plane in which it is shown.
"""
