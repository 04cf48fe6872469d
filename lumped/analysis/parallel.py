"""Solve many cases on every core. The kernel releases Python's lock, so threads are enough."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")

Progress = Callable[[float], object]
"""Called with the share of the work that is done, on the caller's thread. It may raise to stop the work."""


def part_of(progress: Progress | None, start: float, end: float) -> Progress | None:
    """The progress of one piece of a larger work."""
    return progress and (lambda share: progress(start + (end - start) * share))


def mapped(work: Callable[[Item], Answer], items: Sequence[Item], progress: Progress | None = None) -> list[Answer]:
    return in_chunks(lambda chunk: [work(item) for item in chunk], items, progress)


def in_chunks(
    work: Callable[[Sequence[Item]], list[Answer]], items: Sequence[Item], progress: Progress | None = None
) -> list[Answer]:
    size = min(max(len(items) // 32, 1), 400)
    chunks = [items[start : start + size] for start in range(0, len(items), size)]
    answers: list[Answer] = []
    # One thread more than cores fills the gaps in which another waits for the lock. Beyond five they only wait.
    pool = ThreadPoolExecutor(min((os.cpu_count() or 1) + 1, 5))
    try:
        for done in pool.map(work, chunks):
            answers += done
            if progress:
                progress(len(answers) / len(items))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return answers
