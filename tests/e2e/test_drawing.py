"""What docs/drawing.md shows and lists, against the real daemon."""

import json
import pathlib
import re

import pytest

from harness import Daemon, box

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


def test_the_texts_of_a_drawing_have_a_limit_together(daemon):
    client = daemon.connect()
    most = [{"type": "text", "text": "é" * 2048}] * 4
    client.ok("draw", name="a", items=most)
    more = {"type": "row", "items": [{"type": "text", "text": "!"}]}
    assert client.request("draw", name="a", items=[*most, more])["error"]["message"] == (
        "items[4].items[0].text: the texts of one drawing may have 16384 bytes in all")


def test_a_chart_is_dark_on_a_lit_background(daemon):
    client = daemon.connect()
    chart = {"type": "chart", "values": [1, 5, 2], "points": "all"}
    client.show("draw", name="a", items=[chart])
    trace = client.screenshot()
    client.show("draw", name="a", items=[{"type": "row", "background": "navy", "items": [chart]}])
    assert trace and client.screenshot() == box(0, 0, 128, 64) - trace
