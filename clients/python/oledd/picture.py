"""Pixels in the protocol's formats."""

from __future__ import annotations

import base64
import dataclasses
import enum
import os
import struct
import zlib
from typing import Any, Mapping, Protocol


class Format(enum.IntEnum):
    MONO = 1    # rows padded to a byte, the leftmost pixel in the top bit
    PAGES = 2   # a byte for 8 rows of a column, the top pixel in the lowest bit
    GREY8 = 3
    RGB565 = 4  # little-endian
    RGB888 = 5

    def length(self, width: int, height: int) -> int:
        """The bytes that a picture of this size takes."""
        if self is Format.MONO:
            return (width + 7) // 8 * height
        if self is Format.PAGES:
            return width * ((height + 7) // 8)
        return width * height * {Format.GREY8: 1, Format.RGB565: 2, Format.RGB888: 3}[self]


class PillowImage(Protocol):
    """What is used of a PIL.Image.Image, so that Pillow need not be imported."""

    @property
    def mode(self) -> str: ...
    @property
    def size(self) -> tuple[int, int]: ...
    def convert(self, mode: str) -> PillowImage: ...
    def tobytes(self) -> bytes: ...


_PILLOW_FORMATS = {"1": Format.MONO, "L": Format.GREY8, "RGB": Format.RGB888}


@dataclasses.dataclass(frozen=True)
class Picture:
    """Pixels that do not change. `data` may be any buffer, and is copied."""

    width: int
    height: int
    format: Format
    data: bytes = dataclasses.field(repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "format", Format(self.format))
        object.__setattr__(self, "data", memoryview(self.data).tobytes())
        if self.width < 1 or self.height < 1:
            raise ValueError(f"a picture of {self.width}x{self.height} has no pixels")
        length = self.format.length(self.width, self.height)
        if len(self.data) != length:
            raise ValueError(f"{self.width}x{self.height} pixels in {self.format.name} take "
                             f"{length} bytes, not {len(self.data)}")

    @classmethod
    def from_image(cls, image: PillowImage) -> Picture:
        """From a Pillow image of any mode. What is transparent becomes black."""
        if not hasattr(image, "convert"):
            raise TypeError(f"expected a Picture or a Pillow image, not {type(image).__name__}")
        width, height = image.size
        if image.mode in _PILLOW_FORMATS:
            return cls(width, height, _PILLOW_FORMATS[image.mode], image.tobytes())
        pixels = bytearray(image.convert("RGBA").convert("RGBa").tobytes())  # times alpha
        del pixels[3::4]
        return cls(width, height, Format.RGB888, bytes(pixels))

    @classmethod
    def from_json(cls, picture: Mapping[str, Any]) -> Picture:
        return cls(picture["width"], picture["height"], Format[picture["format"].upper()],
                   base64.b64decode(picture["data"]))

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def pixel(self, x: int, y: int) -> tuple[int, int, int]:
        """Red, green and blue, each from 0 to 255."""
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise ValueError(f"({x}, {y}) is outside a picture of {self.width}x{self.height}")
        data, index = self.data, y * self.width + x
        if self.format is Format.RGB888:
            return data[3 * index], data[3 * index + 1], data[3 * index + 2]
        if self.format is Format.RGB565:
            word = data[2 * index] | data[2 * index + 1] << 8
            red, green, blue = word >> 11, word >> 5 & 63, word & 31
            return red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2
        if self.format is Format.MONO:
            level = 255 * (data[y * ((self.width + 7) // 8) + x // 8] >> 7 - x % 8 & 1)
        elif self.format is Format.PAGES:
            level = 255 * (data[y // 8 * self.width + x] >> y % 8 & 1)
        else:
            level = data[index]
        return level, level, level

    def rgb(self) -> bytes:
        """Three bytes a pixel, row by row, as PIL.Image.frombytes("RGB", ...) takes them."""
        return bytes(channel for y in range(self.height) for x in range(self.width)
                     for channel in self.pixel(x, y))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a PNG file."""
        rgb, stride = self.rgb(), 3 * self.width
        rows = b"".join(b"\0" + rgb[start:start + stride] for start in range(0, len(rgb), stride))
        header = struct.pack(">2I5B", self.width, self.height, 8, 2, 0, 0, 0)
        with open(path, "wb") as file:
            file.write(b"\x89PNG\r\n\x1a\n")
            for kind, body in (b"IHDR", header), (b"IDAT", zlib.compress(rows)), (b"IEND", b""):
                file.write(struct.pack(">I", len(body)) + kind + body)
                file.write(struct.pack(">I", zlib.crc32(kind + body)))
