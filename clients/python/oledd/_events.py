"""The events that wait for the program."""

from __future__ import annotations

import collections
import threading

from .errors import Error
from .messages import Event, Json


class EventQueue:
    """Holds the newest 256, and of "frame" events only the newest. For any thread."""

    def __init__(self) -> None:
        self._events: collections.deque[Event] = collections.deque(maxlen=256)
        self._changed = threading.Condition()
        self._ended = False
        self._failure: Error | None = None

    def put(self, message: Json) -> None:
        with self._changed:
            if message["event"] == "frame":
                for older in [event for event in self._events if event.name == "frame"]:
                    self._events.remove(older)
            self._events.append(Event(message["event"], message))
            self._changed.notify()

    def end(self, failure: Error | None = None) -> None:
        with self._changed:
            self._ended, self._failure = True, failure
            self._changed.notify_all()

    def take(self, timeout: float | None) -> Event | None:
        with self._changed:
            self._changed.wait_for(lambda: self._events or self._ended, timeout)
            if self._events:
                return self._events.popleft()
            if self._failure:
                raise self._failure
            return None
