"""The Calculator page: one lumped calculation, step by step, in any units."""
