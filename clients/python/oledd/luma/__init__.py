"""Lets luma scripts share a panel through oledd.

device() is a luma.core device. The names of luma's buses and of luma.oled's chips, such as `i2c`
and `ssd1306`, can be imported from here too, and lead to the daemon. `python3 -m oledd.luma SCRIPT`
puts them in luma's own modules, so that the script needs no change.
"""

from __future__ import annotations

try:
    import luma.core  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("oledd.luma needs luma.core, which Debian has in python3-luma.core",
                              name=error.name) from None

from . import _standins
from ._device import device

__all__ = ["device"]


def __getattr__(name: str) -> type:
    found = None if name.startswith("_") else _standins.find(name)
    if not found:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return found
