"""Editors of the model's objects, which the pages share. Each takes a value and returns it, perhaps changed."""
