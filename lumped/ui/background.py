"""Schedule work that no answer waits for.

Such work gives way to the redrawing of every browser tab, and only one tab does any at a time.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic, sleep

from lumped.analysis.parallel import Progress

DRAWING_TIME = 0.25  # s after a run starts, in which the browser needs the processor
MAX_WAIT = 5.0  # s: runs in other tabs do not delay the work for longer
POLL_INTERVAL = 0.04  # s

_lock = threading.Lock()
_last_run = 0.0


def note_a_run() -> None:
    """Record that a page has just started to run."""
    global _last_run
    _last_run = monotonic()


@contextmanager
def turn(progress: Progress) -> Iterator[None]:
    """Wait until no page is being drawn, and then hold the lock for background work.

    Progress is reported during the wait, so that a changed input can end it.
    """
    note_a_run()
    deadline = monotonic() + MAX_WAIT
    while monotonic() < min(_last_run + DRAWING_TIME, deadline) or not _lock.acquire(blocking=False):
        sleep(POLL_INTERVAL)
        progress(0.0)
    try:
        yield
    finally:
        _lock.release()
