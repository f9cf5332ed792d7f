"""A luma.core device whose panel is a screen of the daemon's."""

from __future__ import annotations

import atexit
import itertools
import os
import re
import sys
import zlib
from typing import Any, Mapping

import luma.core.device
import luma.core.error

from ._screen import Screen, refuse_raw

_MAX_SIDE = 4096

_screens: dict[str, Screen] = {}  # by the place of their bus
_unplaced = itertools.count()


class Bus:
    """Stands for a luma serial interface, and opens nothing. `place` tells its panel apart."""

    place = ""

    def command(self, *values: int) -> None:
        if self.place not in _screens:
            refuse_raw("a command before there is a device")
        _screens[self.place].command(*values)

    def data(self, _: object) -> None:
        refuse_raw("raw data")

    def cleanup(self) -> None:
        pass


def _layer_name(place: str) -> str:
    """The same at each run of a script, which so replaces its own kept picture and no other."""
    script = os.path.realpath(sys.argv[0])
    stem = re.sub(r"[^\w.-]", "_", os.path.basename(script), flags=re.ASCII)
    return f"{stem[:40]}-{zlib.crc32(os.fsencode(script + place)):08x}"


def _screen_for(bus: object, layer: Mapping[str, Any], options: Mapping[str, Any]) -> Screen:
    """Devices on the same bus and address are one panel, as for a script that makes its device
    anew for each picture."""
    place = bus.place if isinstance(bus, Bus) else f"device {next(_unplaced)}"
    if place not in _screens or _screens[place].closed:
        connection = {name: options.get(name) for name in ("token", "token_file", "ca_file")}
        connection["address"] = options.get("connect")  # to luma, `address` is an I2C address
        _screens[place] = Screen({"name": _layer_name(place), **layer}, connection)
        # This runs after luma's hook. It keeps the picture of a script that has replaced cleanup().
        atexit.register(_screens[place].cleanup)
    return _screens[place]


class device(luma.core.device.device):  # type: ignore[misc]
    """The size and the mode default to the panel's; others are fitted to it.

    `layer` holds layer fields, such as {"priority": "background"}. `connect` is the daemon's
    address; `token`, `token_file` and `ca_file` are as for oledd.Display. Others are ignored.
    show(), hide() and cleanup() are luma's own, and act on this device's screen alone.
    """

    def __init__(self, serial_interface: object = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, mode: str | None = None, *,
                 layer: Mapping[str, Any] | None = None, **options: Any) -> None:
        for side in width, height:
            if side is not None and not (isinstance(side, int) and 1 <= side <= _MAX_SIDE):
                raise luma.core.error.DeviceDisplayModeError(
                    f"Unsupported display mode: {width} x {height}")
        self._screen = screen = _screen_for(serial_interface, layer or {}, options)
        self.capabilities(width or screen.size[0], height or screen.size[1], rotate,
                          mode or ("RGB" if screen.color else "1"))
        luma.core.device.device.__init__(self, serial_interface=screen)
        self.clear()
        self.show()

    def display(self, image: Any) -> None:
        """Returns once the image is on the panel, or after about as long if it is not on show."""
        assert image.mode == self.mode, f"the image's mode is {image.mode}, not {self.mode}"
        assert image.size == self.size, f"the image's size is {image.size}, not {self.size}"
        self._screen.display(self.preprocess(image))
