"""Schedules as straight pieces between switchings, plus sines."""

import math
from collections.abc import Iterable

import numpy as np

from lumped.model.arrays import Array
from lumped.model.curves import Curve, Pulse, Schedule, Sine


def line_at(schedule: Schedule, times: Array) -> tuple[Array, Array]:
    """Return the value and the slope, without any sine's swing. At a jump, the value is the one after it."""
    flat = np.zeros_like(times)
    if isinstance(schedule, Pulse):
        return np.where(times % schedule.period < schedule.on_time, schedule.on, schedule.off), flat
    if not isinstance(schedule, Curve):
        return flat + (schedule.mean if isinstance(schedule, Sine) else schedule), flat
    xs, ys = np.array(schedule.points).T
    after = np.searchsorted(xs, times, side="right")
    left = np.maximum(after - 1, 0)
    right = np.minimum(after, len(xs) - 1)
    slope = np.divide(ys[right] - ys[left], xs[right] - xs[left], out=flat, where=right > left)
    return ys[left] + slope * (times - xs[left]), slope


def value_at(schedule: Schedule, times: Array) -> Array:
    """Return the schedule's value at each time."""
    swing = schedule.amplitude * np.sin(math.tau * times / schedule.period) if isinstance(schedule, Sine) else 0.0
    return line_at(schedule, times)[0] + swing


def lasting_value(schedule: Schedule) -> float:
    """Return a schedule's value in the long run: a table's last value, or the mean of a pattern that repeats."""
    if isinstance(schedule, Pulse):
        return (schedule.on * schedule.on_time + schedule.off * schedule.off_time) / schedule.period
    if isinstance(schedule, Curve):
        return schedule.ys[-1]
    return schedule.mean if isinstance(schedule, Sine) else schedule


def _period_and_switch(schedule: Pulse | Sine) -> tuple[float, float]:
    """Return the period, and the time within it of its second switching.

    A sine counts as switching every half period.
    """
    return schedule.period, schedule.on_time if isinstance(schedule, Pulse) else schedule.period / 2


def switchings(schedules: Iterable[Schedule], end: float, max_count: int) -> Array | None:
    """Return the times from 0 to `end`, both included, between which every schedule is smooth.

    Returns None if there are too many.
    """
    schedules = list(schedules)
    times = [np.array([0.0, end]), *(np.array(schedule.xs) for schedule in schedules if isinstance(schedule, Curve))]
    patterns = {_period_and_switch(schedule) for schedule in schedules if isinstance(schedule, Pulse | Sine)}
    if sum(2 * end / period for period, _ in patterns) > max_count:
        return None
    for period, second in patterns:
        starts = period * np.arange(math.ceil(end / period))
        times += [starts, starts + second]
    all_times = np.unique(np.concatenate(times))
    all_times = all_times[all_times <= end]
    return all_times if len(all_times) <= max_count + 2 else None
