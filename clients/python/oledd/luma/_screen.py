"""A script's screen, which stands where luma expects a bus with a controller on it."""

from __future__ import annotations

import contextlib
import math
import threading
import time
from typing import Any, Iterator, Mapping, NoReturn

import luma.core.error
from luma.core.const import common as commands
from PIL import Image, ImageChops

from ..display import Display
from ..errors import Denied, Disconnected, Error
from ..layer import UNSEEN_FRAME_SECONDS, Layer

# A new screen is shown at once, so one that came and went with each blink or clear() would keep
# every other off the panel. It leaves only once it has been dark for this long.
DARK_SECONDS = 1.5
_RETRY_SECONDS = 0.5


def refuse_raw(what: str) -> NoReturn:
    raise luma.core.error.Error(f"{what} cannot go to a panel that is shared through oledd")


@contextlib.contextmanager
def _as_luma_errors() -> Iterator[None]:
    try:
        yield
    except Denied as error:
        raise luma.core.error.DevicePermissionError(str(error)) from error
    except Error as error:
        raise luma.core.error.DeviceNotFoundError(str(error)) from error


def _fitted(image: Any, size: tuple[int, int]) -> Any:
    """Centred on black, and shrunk if it is too large."""
    if image.size == size:
        return image
    scale = min(size[0] / image.width, size[1] / image.height)
    if scale < 1:
        smaller = (max(1, round(image.width * scale)), max(1, round(image.height * scale)))
        if image.mode == "1":
            # Lit from a third, so that lines of one pixel survive.
            grey = image.convert("L").resize(smaller, Image.BOX)
            image = grey.point(lambda level: 255 * (level >= 85), "1")
        else:
            image = image.resize(smaller, Image.BOX)
    whole = Image.new(image.mode, size)
    whole.paste(image, ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
    return whole


class Screen:
    """After cleanup(), nothing has any effect."""

    def __init__(self, fields: Mapping[str, Any], connection: Mapping[str, Any]) -> None:
        self.closed = False
        self._lock = threading.RLock()
        self._timer: threading.Timer | None = None
        self._image: Any = None
        self._on, self._inverted = True, False
        self._off_at, self._blinks = -math.inf, False
        self._dark_since: float | None = None
        self._takes_turns = False
        with _as_luma_errors(), contextlib.ExitStack() as unless_done:
            self._display = unless_done.enter_context(Display(**connection, patience=0))
            self._display.remove(fields["name"])  # what an earlier run has left
            self._layer: Layer = self._display.layer(**fields)
            unless_done.pop_all()

    @property
    def size(self) -> tuple[int, int]:
        """The layer's size: the panel's, unless the fields say otherwise."""
        panel, fields = self._display.panel, self._layer.fields
        return (fields.get("width", max(1, panel.width - fields.get("x", 0))),
                fields.get("height", max(1, panel.height - fields.get("y", 0))))

    @property
    def color(self) -> bool:
        return self._display.panel.color

    def display(self, image: Any) -> None:
        with self._lock:
            self._image = image.convert("1" if image.mode == "1" else "RGB")  # always a copy
            sent = self._refresh()
        if not sent:
            time.sleep(UNSEEN_FRAME_SECONDS)  # a script without a sleep relies on the bus's pace

    def command(self, *values: int) -> None:
        with self._lock:
            on, inverted = self._on, self._inverted
            rest = iter(values)
            for value in rest:
                if value in (commands.DISPLAYON, commands.DISPLAYOFF):
                    on = value == commands.DISPLAYON
                elif value in (commands.INVERTDISPLAY, commands.NORMALDISPLAY):
                    inverted = value == commands.INVERTDISPLAY
                elif value == commands.SETCONTRAST:
                    next(rest, None)  # the panel has one contrast for all screens
                else:
                    refuse_raw(f"command {value:#04x}")
            if on and not self._on:
                self._blinks = time.monotonic() - self._off_at < DARK_SECONDS
            elif self._on and not on:
                self._off_at = time.monotonic()
            if (on, inverted) != (self._on, self._inverted):
                self._on, self._inverted = on, inverted
                self._refresh()

    def data(self, _: object) -> None:
        refuse_raw("raw data")

    def cleanup(self) -> None:
        """As on a real panel, what is still lit stays."""
        with self._lock:
            if self.closed:
                return
            self.closed = True
            self._refresh_in(None)
            with self._display, contextlib.suppress(Disconnected):
                if self._takes_turns and self._dark_since is None:
                    self._layer.configure(keep=True)
                else:
                    self._layer.remove()

    def _refresh(self) -> bool:
        """Brings the layer up to date. Returns whether a frame was sent."""
        with self._lock, _as_luma_errors():
            if self.closed or self._image is None:
                return False
            self._refresh_in(None)
            try:
                return self._send()
            except Disconnected:
                self._refresh_in(_RETRY_SECONDS)
                return False

    def _send(self) -> bool:
        image = ImageChops.invert(self._image) if self._inverted else self._image
        if self._on and image.getbbox():
            self._dark_since, self._takes_turns = None, True
            self._layer.frame(_fitted(image, self.size))
            return True
        if not self._takes_turns:
            return False
        if self._dark_since is None:
            self._dark_since = time.monotonic()
        left = self._dark_since + DARK_SECONDS - time.monotonic()
        if left > 0 and (self._on or self._blinks):
            self._layer.frame(Image.new("1", self.size))
            self._refresh_in(left)
            return True
        self._layer.remove()
        self._takes_turns = False
        return False

    def _refresh_in(self, seconds: float | None) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None if seconds is None else threading.Timer(seconds, self._refresh)
        if self._timer:
            self._timer.daemon = True
            with contextlib.suppress(RuntimeError):  # no thread starts while Python exits
                self._timer.start()
