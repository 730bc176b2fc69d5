"""Sharing one server: a run that proves heavy must take a turn, and ends at the time limit."""

import functools
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from relcore.core import work
from relcore.core.errors import InputError
from relcore.server.hosting import Hosting

HEAVY_SECONDS = 3.0
MOST_WAITING = 8


@functools.cache
def _places(at_once: int) -> tuple[threading.Semaphore, threading.Semaphore]:
    """Those running, and those running or waiting."""
    return threading.Semaphore(at_once), threading.Semaphore(at_once + MOST_WAITING)


_LOCK = threading.Lock()


@contextmanager
def taking_turns(hosting: Hosting, show: work.Listener) -> Iterator[None]:
    """`show` hears of progress and of waiting, and may raise to stop either."""
    with _LOCK:
        running, admitted = _places(hosting.heavy_runs)
    start = time.monotonic()
    held = list[threading.Semaphore]()

    def listen(share: float, label: str) -> None:
        nonlocal start
        if not held and time.monotonic() - start > HEAVY_SECONDS:
            if not admitted.acquire(blocking=False):
                raise InputError("The server is busy with other long runs. Try again in a minute, or ask for less.")
            held.append(admitted)
            while not running.acquire(timeout=0.2):
                show(share, "Waiting for other long runs to end")
            held.append(running)
            start = time.monotonic()
        if time.monotonic() - start > hosting.seconds:
            raise InputError(
                f"This run passed the server's time limit of {hosting.seconds:,} s. Ask for less, or use the command."
            )
        show(share, label)

    try:
        with work.supervised(listen, hosting.allowance):
            yield
    finally:
        for place in held:
            place.release()
