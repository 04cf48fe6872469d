"""The only constants of the steel model that are fitted here. They are the same for every grade.

`python -m benchmarks.hardness --refit` finds them and cross-validates them; docs/validation.md has the figures.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Refit:
    bainite_carbon: float  # d(ln F)/dC of bainite above the 0.41 % carbon of Li's steels; he has 10.18 below it
    fine_pearlite: float  # HV per % carbon above 0.2, for each tenfold of cooling rate above 1000 K/h


UNFITTED = Refit(bainite_carbon=10.18, fine_pearlite=0.0)  # the published model
FITTED = Refit(bainite_carbon=-2.5, fine_pearlite=120.0)
HARDNESS_ERROR = 3.0  # HRC: the mean error on the measured heats, rounded up; a test holds it to that
