"""Measurements of speed and accuracy. docs/speed.md and docs/validation.md hold their figures."""
