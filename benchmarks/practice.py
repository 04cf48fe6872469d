"""Compare the derived practice with the published practice of the library's carbon and low-alloy grades.

Each grade is predicted with constants that were fitted without it.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from lumped.library.builtin import entries
from lumped.model.material import Material
from lumped.model.practice import Practice
from lumped.model.sources import source_of
from lumped.model.steel import Steel
from lumped.physics.steel.practice import HardeningRule, derived_practice, hardening_temperature

TWINS = ("aisi-e4340", "en-c45")  # they share a published range with 4340 and 1045, which would leak into the fit
RULES = [HardeningRule(*values) for values in product(range(30, 75, 5), range(815, 855, 5), range(60, 105, 5))]


class Grade(NamedTuple):
    name: str
    steel: Steel
    published: Practice
    derived: Practice


def published_grades() -> list[Grade]:
    """Return the built-in grades that the rule covers and whose practice has a source."""
    return [
        Grade(entry.name, entry.steel, entry.practice, derived)
        for entry in entries("materials")
        if isinstance(entry, Material) and entry.steel and entry.practice and entry.id not in TWINS
        if source_of(entry.sources, "practice").citation and (derived := derived_practice(entry.steel))
    ]


def fit(grades: Sequence[Grade]) -> tuple[HardeningRule, list[float]]:
    """Return the least-squares rule, and each grade's error in K under the rule that fits the other grades."""
    middles = np.array([sum(grade.published.hardening) / 2 for grade in grades])
    errors = np.array([[hardening_temperature(grade.steel, rule) for grade in grades] for rule in RULES]) - middles
    totals = (errors**2).sum(axis=1)
    left_out = [float(column[np.argmin(totals - column**2)]) for column in errors.T]
    return RULES[np.argmin(totals)], left_out


def main() -> None:
    grades = published_grades()
    rule, errors = fit(grades)
    inside = 0
    for grade, error in zip(grades, errors, strict=True):
        low, high = grade.published.hardening
        inside += abs(error) <= (high - low) / 2
        quenchants = f"{grade.published.quenchants[0]}, derived {grade.derived.quenchants[0]}"
        print(f"{grade.name:16} {low:.0f} to {high:.0f} °C  error {error:+4.0f} K  {quenchants}")
    same = sum(grade.published.quenchants[0] == grade.derived.quenchants[0] for grade in grades)
    print(rule)
    print(f"Left out: RMS error {np.sqrt(np.mean(np.square(errors))):.1f} K, largest {max(errors, key=abs):+.0f} K.")
    print(f"Of {len(grades)} grades, {inside} are inside the published range and {same} have the usual quenchant.")


if __name__ == "__main__":
    main()
