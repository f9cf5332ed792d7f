"""The test pattern tells faults apart, and docs/troubleshooting.md shows and cures them truly."""

import io
import pathlib
import re
import runpy

import pytest
from PIL import Image

from harness import Daemon, box
from oledctl import oledctl

TOP = pathlib.Path(__file__).parents[2]
SCRIPT = runpy.run_path(str(TOP / "scripts" / "fault-pictures"))
CASES, look = SCRIPT["CASES"], SCRIPT["look"]
PAGE = (TOP / "docs" / "troubleshooting.md").read_text(encoding="utf-8")

MISTAKES = ["row-offset = 1", "row-offset = 63", "rotate = 90", "rotate = 180", "rotate = 270",
            "mirror = horizontal", "mirror = vertical", "com-layout = sequential",
            "com-layout = sequential-swapped", "com-layout = alternate-swapped"]


@pytest.mark.parametrize("panel, more", [
    ("adafruit-2.23-bonnet", ["column-offset = 0", "column-offset = 2", "column-offset = 3"]),
    ("adafruit-2.42", ["column-offset = 2", "column-offset = 4"]),
    ("generic-0.96", ["panel = sh1106", "size = 128x32"]),
    ("generic-64x48", ["column-offset = 31", "column-offset = 33"]),
    ("generic-72x40", ["column-offset = 27", "column-offset = 30"]),
    ("generic-0.95-color", ["color-order = bgr"]),
])
def test_each_mistake_looks_different(panel, more):
    assert_distinct(panel, MISTAKES + more)


def test_an_sh1106_shows_the_wrong_chip_apart_from_a_wrong_offset():
    assert_distinct("generic-1.3", ["panel = ssd1306", "column-offset = 0", "column-offset = 4"])


def assert_distinct(panel, mistakes):
    right, seen = f"panel = {panel}\n", {}
    for mistake in ["", *mistakes]:
        assert seen.setdefault(look(right, right + mistake).tobytes(), mistake) == mistake


@pytest.mark.parametrize("name", CASES)
def test_the_page_shows_the_fault_and_its_cure(name):
    case = CASES[name]
    with Image.open(SCRIPT["path_of"](name)) as picture:
        assert picture.tobytes() == SCRIPT["illustrate"](case).tobytes(), "run fault-pictures"
    row = re.search(rf".*\(images/pattern-{name}\.png\).*", PAGE)[0]
    if case.cure:
        assert f"`{case.cure}`" in row
        right = look(case.glass, case.glass)
        assert look(case.glass, case.config) != right
        assert look(case.glass, f"{case.config}\n{case.cure}") == right


@pytest.mark.parametrize("panel", ["adafruit-2.23-bonnet", "generic-0.95-color"])
def test_oledctl_covers_everything_with_the_same_pattern(panel):
    with Daemon("--panel", panel, "--bus", "virtual") as daemon:
        client = daemon.connect()
        client.show("text", text="alarm", priority="alert")
        before = client.screenshot()
        oledctl(daemon.address, "test-pattern")
        shot = Image.open(io.BytesIO(oledctl(daemon.address, "screenshot", "-").stdout))
        config = f"panel = {panel}"
        assert shot.convert("RGB").tobytes() == look(config, config).tobytes()
        oledctl(daemon.address, "remove", "test-pattern")
        client.wait_for(before)


@pytest.mark.parametrize("width, height", [(1, 1), (3, 2), (2, 64), (132, 1), (9, 9), (16, 64)])
def test_the_border_fits_any_size(width, height):
    with Daemon("--size", f"{width}x{height}") as daemon:
        oledctl(daemon.address, "test-pattern")
        border = box(0, 0, width, height) - box(1, 1, width - 2, height - 2)
        assert border <= daemon.connect().screenshot()
