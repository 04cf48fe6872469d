"""Frozen values in SI and °C: the inputs of a calculation and its results."""
