"""Classes that take the arguments of luma's buses and chips, and lead to the daemon.

They are made from the installed luma's own signatures, so they follow its defaults and its list of
chips.
"""

from __future__ import annotations

import functools
import importlib
import inspect
from types import ModuleType
from typing import Any, Iterator, Mapping

import luma.core.device
import luma.core.error

from ._device import Bus, device

_BUS_MODULES = ("luma.core.interface.serial", "luma.core.interface.parallel")
_CHIP_MODULE = "luma.oled.device"
_PLACE_ARGUMENTS = ("port", "address", "device", "gpio_CS")


def _arguments(real: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    """By name, with the defaults, those arguments that `real` names."""
    bound = inspect.signature(real).bind(*args, **kwargs)
    bound.apply_defaults()
    return dict(bound.arguments)


def _bus(real: Any) -> type:
    class StandIn(Bus):
        def __init__(self, *args: Any, **kwargs: Any) -> None:
            given = {**kwargs, **_arguments(real, args, kwargs)}
            self.place = repr([real.__name__, *(given.get(name) for name in _PLACE_ARGUMENTS)])

    return StandIn


def _chip(real: Any, layer: Mapping[str, Any], panel_size: bool) -> type:
    usual_mode = "RGB" if any(base.__name__ == "color_device" for base in real.__mro__) else "1"

    class StandIn(device):
        def __init__(self, *args: Any, **kwargs: Any) -> None:
            if issubclass(real, luma.core.device.parallel_device):
                raise luma.core.error.DeviceNotFoundError(
                    f"oledd cannot stand in for {real.__name__}, which is a character display")
            given = _arguments(real, args, kwargs)
            bus = given.get("serial_interface") or _stand_ins(_BUS_MODULES[0])["i2c"]()
            size = {} if panel_size else {side: given.get(side) for side in ("width", "height")}
            super().__init__(bus, **size, rotate=given.get("rotate", 0),
                             mode=given.get("mode", usual_mode), layer=layer)
            constants = importlib.import_module("luma.oled.const")
            self._const = getattr(constants, real.__name__, constants.ssd1306)

    return StandIn


def _make(module: ModuleType, layer: Mapping[str, Any],
          panel_size: bool) -> Iterator[tuple[str, type]]:
    for name in module.__all__:
        if name != "noop":
            real = getattr(module, name)
            made = _chip(real, layer, panel_size) if module.__name__ == _CHIP_MODULE else _bus(real)
            made.__name__ = made.__qualname__ = name
            yield name, made


@functools.lru_cache(maxsize=None)
def _stand_ins(module_name: str) -> dict[str, type]:
    try:
        return dict(_make(importlib.import_module(module_name), {}, panel_size=False))
    except ModuleNotFoundError:
        return {}


def find(name: str) -> type | None:
    return next((_stand_ins(module)[name] for module in (*_BUS_MODULES, _CHIP_MODULE)
                 if name in _stand_ins(module)), None)


def install(layer: Mapping[str, Any], panel_size: bool) -> None:
    """Puts the stand-ins into luma's own modules, where every form of import finds them."""
    chips = importlib.import_module(_CHIP_MODULE)
    vars(chips).update(dict(_make(chips, layer, panel_size)))
    for name in _BUS_MODULES:
        vars(importlib.import_module(name)).update(_stand_ins(name))
    luma.core.device.i2c = find("i2c")  # the bus of a device that is given none
