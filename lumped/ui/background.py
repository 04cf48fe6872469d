"""Work that no answer waits for. It gives way to every tab's redraw, and only one tab does any at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic, sleep

from lumped.analysis.parallel import Progress

DRAWING_TIME = 0.5  # s after a run starts, in which the browser needs the processor
PATIENCE = 5.0  # s: others' runs do not put the work off for longer
POLL = 0.04

_turn = threading.Lock()
_last_run = 0.0


def note_a_run() -> None:
    global _last_run
    _last_run = monotonic()


@contextmanager
def turn(progress: Progress) -> Iterator[None]:
    """Wait for a lull. Reporting progress meanwhile lets a changed input end the wait."""
    note_a_run()
    deadline = monotonic() + PATIENCE
    while monotonic() < min(_last_run + DRAWING_TIME, deadline) or not _turn.acquire(blocking=False):
        sleep(POLL)
        progress(0.0)
    try:
        yield
    finally:
        _turn.release()
