"""The pictures. Each workload is endless, and the same on every run."""

import itertools
import random
from collections.abc import Callable, Iterator

from PIL import Image, ImageDraw, ImageFont

Pictures = Iterator[Image.Image]
Workload = Callable[[], Pictures]

MONO_SIZE = (128, 64)
COLOR_SIZE = (96, 64)

# The strokes of a 15x28 digit, as left, top, right and bottom, and the digits that light each.
SEGMENTS = {
    (2, 0, 12, 2): "02356789",
    (0, 2, 2, 12): "045689",
    (12, 2, 14, 12): "01234789",
    (2, 12, 12, 14): "2345689",
    (0, 15, 2, 25): "0268",
    (12, 15, 14, 25): "013456789",
    (2, 25, 12, 27): "0235689",
}


def canvas(mode: str, size: tuple[int, int]) -> tuple[Image.Image, ImageDraw.ImageDraw]:
    image = Image.new(mode, size)
    return image, ImageDraw.Draw(image)


def wander(seed: int, step: int) -> Iterator[int]:
    """A percentage that moves by up to `step` each time."""
    dice = random.Random(seed)
    value = dice.randint(20, 80)
    while True:
        yield value
        value = min(max(value + dice.randint(-step, step), 0), 100)


def clock() -> Pictures:
    """HH MM SS in seven segments, a second on in each picture."""
    for now in itertools.count(12 * 3600 + 34 * 60):
        image, draw = canvas("1", MONO_SIZE)
        for place, digit in enumerate(f"{now // 3600 % 24:02}{now // 60 % 60:02}{now % 60:02}"):
            x, y = 3 + 18 * place + 8 * (place // 2), 18
            for (left, top, right, bottom), digits in SEGMENTS.items():
                if digit in digits:
                    draw.rectangle((x + left, y + top, x + right, y + bottom), fill=1)
        yield image


def status() -> Pictures:
    """A heading over three numbers, each with its bar."""
    font = ImageFont.load_default()
    for values in zip(wander(1, 20), wander(2, 5), wander(3, 20)):
        image, draw = canvas("1", MONO_SIZE)
        draw.text((0, 0), "pantry  192.0.2.17", font=font, fill=1)
        draw.line((0, 12, 127, 12), fill=1)
        for y, name, value in zip((18, 34, 50), ("CPU", "RAM", "NET"), values):
            draw.text((0, y), f"{name} {value:3}%", font=font, fill=1)
            draw.rectangle((56, y, 127, y + 9), outline=1)
            draw.rectangle((58, y + 2, 58 + value * 67 // 100, y + 7), fill=1)
        yield image


def sprite() -> Pictures:
    """A 16x16 face that bounces off the edges, 3 pixels across and 2 down at a time."""
    def bounce(distance: int, room: int) -> int:
        return room - abs(distance % (2 * room) - room)

    for step in itertools.count():
        image, draw = canvas("1", MONO_SIZE)
        x, y = bounce(3 * step, 128 - 16), bounce(2 * step, 64 - 16)
        draw.ellipse((x, y, x + 15, y + 15), fill=1)
        for left, top, right, bottom in (4, 4, 5, 6), (10, 4, 11, 6), (5, 11, 10, 11):
            draw.rectangle((x + left, y + top, x + right, y + bottom), fill=0)
        yield image


def noise() -> Pictures:
    dice = random.Random(4)
    while True:
        yield Image.frombytes("1", MONO_SIZE, dice.randbytes(128 * 64 // 8))


def dashboard() -> Pictures:
    """Flat colours: a heading, a number, a bar, and a chart that moves left by a column."""
    font = ImageFont.load_default()
    samples = wander(5, 12)
    history = list(itertools.islice(samples, 92))
    for value in samples:
        history = [*history[1:], value]
        image, draw = canvas("RGB", COLOR_SIZE)
        draw.rectangle((0, 0, 95, 11), fill="#2050a0")
        draw.text((2, 0), f"Load {value:3}%", font=font, fill="#ffffff")
        draw.rectangle((2, 15, 93, 21), fill="#303030")
        draw.rectangle((2, 15, 2 + value * 91 // 100, 21), fill="#f0a000")
        draw.rectangle((1, 25, 94, 63), fill="#101820", outline="#808080")
        for x, sample in enumerate(history, 2):
            draw.line((x, 62 - sample * 36 // 100, x, 62), fill="#30d060")
        yield image
