"""One time limit, shared by all the steps of a solve, and Ctrl-C, which ends it early."""

import contextlib
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator

from tollkit.errors import InputError

_ECHO = 1.0
"""Seconds within which a second Ctrl-C is the first again, passed on by a wrapper like timeout."""


class Compiling:
    """The time spent in compiling, which is done once on a machine and counts against no limit."""

    def __init__(self) -> None:
        self.announce: Callable[[], object] | None = None
        """Called when compiling first begins."""
        self._depth, self._state = 0, (0.0, math.inf)

    def begin(self) -> None:
        self._depth += 1
        if self._depth == 1:
            self._state = (self._state[0], time.monotonic())
        if announce := self.announce:
            self.announce = None
            announce()

    def end(self) -> None:
        self._depth -= 1
        if not self._depth:
            self._state = (self.seconds(time.monotonic()), math.inf)

    def seconds(self, now: float) -> float:
        finished, since = self._state
        return finished + max(now - since, 0.0)


COMPILING = Compiling()


def _now() -> float:
    now = time.monotonic()
    return now - COMPILING.seconds(now)


class Clock:
    """Counts from its creation, except while compiling. With no limit only `stop` ends it."""

    def __init__(self, limit: float | None = None):
        if limit is not None and not limit > 0:
            raise InputError(f"the time limit is {limit}, but must be a positive number of seconds")
        self.limit = None if limit == float("inf") else limit
        self._start = _now()
        self._stopped = self.interrupted = False

    @property
    def elapsed(self) -> float:
        return _now() - self._start

    @property
    def expired(self) -> bool:
        return self.remaining() == 0

    def remaining(self, share: float = 1.0) -> float | None:
        """Return `share` of the seconds that are left, or None if there is no limit."""
        if self._stopped:
            return 0.0
        return None if self.limit is None else share * max(self.limit - self.elapsed, 0.0)

    def keep_back(self, seconds: float) -> None:
        """Expire so much sooner, to leave time for what must follow the search."""
        if self.limit is not None:
            self.limit = max(self.limit - seconds, self.limit / 100)

    def stop(self) -> None:
        self._stopped = True

    @contextlib.contextmanager
    def stopping_on_interrupt(self) -> Iterator[None]:
        """Let a first Ctrl-C stop the clock, so that the search returns the best that it has."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return

        self.interrupted |= interrupted()
        self._stopped |= self.interrupted
        previous = signal.signal(signal.SIGINT, CTRL_C.press)
        CTRL_C.clocks.append(self)
        try:
            yield
        finally:
            CTRL_C.clocks.pop()
            signal.signal(signal.SIGINT, previous)


class CtrlC:
    """The clocks that Ctrl-C stops: those of a search, and of the searches that it has called."""

    def __init__(self) -> None:
        self.clocks: list[Clock] = []
        self.notice = ""
        """What to tell the user, while a step runs that Ctrl-C cannot stop."""
        self._first = 0.0

    def press(self, *_: object) -> None:
        if not interrupted():
            self._first = time.monotonic()
            for clock in self.clocks:
                clock.interrupted = True
                clock.stop()
            if self.notice:
                print(f"tollkit: {self.notice}", file=sys.stderr, flush=True)
        elif time.monotonic() - self._first > _ECHO:
            raise KeyboardInterrupt


CTRL_C = CtrlC()


def interrupted() -> bool:
    """Return whether Ctrl-C has asked the running search for the best that it has."""
    return any(clock.interrupted for clock in CTRL_C.clocks)
