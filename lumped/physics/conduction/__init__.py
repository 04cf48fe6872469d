"""Conduction on a grid of one to three axes, compiled with Numba. One node makes it the lumped method.

`grid` lays out finite volumes, `tables` the properties, `nodes` turns enthalpy into temperature and phases,
`flows` gives the heat flows and their linearisation, `step` takes one step, and `march` runs a stage to its end.
`alike` repeats that for a parts list.
"""
