"""What docs/drawing.md shows and lists, against the real daemon."""

import json
import pathlib
import re

import pytest

from harness import Daemon

MANUAL = (pathlib.Path(__file__).parents[2] / "docs" / "drawing.md").read_text("utf-8")
EXAMPLES = [json.loads(text) for text in re.findall(r'^    {"op".*?\n\n', MANUAL, re.M | re.S)]


@pytest.mark.parametrize("chip, width, height", [
    ("ssd1306", 96, 16), ("ssd1306", 128, 32), ("ssd1306", 128, 64), ("ssd1331", 96, 64)])
def test_the_examples_span_every_panel(chip, width, height):
    assert EXAMPLES
    with Daemon("--panel", chip, "--size", f"{width}x{height}", "--scrub", "0") as oledd:
        client = oledd.connect()
        for example in EXAMPLES:
            client.show(**example)
            columns = {x for x, _ in client.screenshot()}
            assert min(columns) < width / 4 and max(columns) > width * 3 / 4, example["name"]
            client.ok("remove", layer=example["name"])


def test_the_manual_and_the_error_list_the_same_icons():
    table = MANUAL[MANUAL.index("## Icons"):MANUAL.index("## Colours")]
    with Daemon() as oledd:
        reply = oledd.connect().request("draw", name="a", items=[{"type": "icon", "name": "?"}])
    listed = re.split(", | or ", reply["error"]["message"].split(" is not ")[1])
    assert sorted(listed) == sorted(re.findall(r"`(\w+)`", table))
