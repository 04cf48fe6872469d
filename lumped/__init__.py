"""Lumped: a quench planner."""
