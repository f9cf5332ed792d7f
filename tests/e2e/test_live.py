"""Charts, clocks and scrolling text in the running daemon."""

import json
import math
import pathlib
import re
import time

import pytest

from harness import Daemon, box

PAGE = (pathlib.Path(__file__).parents[2] / "docs" / "live.md").read_text(encoding="utf-8")
DOT = {"type": "rect", "width": 1, "height": 1}


def chart(**fields):
    return {"type": "chart", "style": "area", "low": 0, "high": 63, **fields}


def columns(*values):
    return set().union(*(box(128 - len(values) + i, 63 - value, 1, value + 1)
                         for i, value in enumerate(values)))


def test_draw_with_a_name_makes_the_layer(client):
    handle = client.ok("draw", name="a", x=3, y=4, items=[DOT])["handle"]
    assert client.screenshot() == {(3, 4)}
    assert client.ok("draw", name="a", y=5, items=[DOT])["handle"] == handle
    for fields, cause in (({"name": "b", "items": [{}]}, "items[0].type"),
                          ({"name": "a", "y": 9, "items": [{}]}, "items[0].type"),
                          ({"name": "a", "layer": "a", "items": []}, "only one"),
                          ({"layer": "a", "y": 9, "items": []}, "y"),
                          ({"name": "", "items": []}, "name")):
        assert cause in client.request("draw", **fields)["error"]["message"]
    assert client.screenshot() == {(3, 5)}
    assert len(client.ok("status")["layers"]) == 1


def test_hello_lists_fonts_that_can_be_used(client):
    fonts = client.ok("hello")["fonts"]
    assert "fixed" in fonts
    for font in fonts:
        client.ok("text", text="a", font=font)


def test_a_job_adds_one_value_at_a_time_across_restarts(tmp_path):
    values = []
    for run in ([5, 40], [], [9]):
        with Daemon("--panel", "ssd1306", "--state", tmp_path / "state") as daemon:
            for value in run:
                job = daemon.connect()
                job.ok("draw", name="load", keep=True,
                       items=[{"type": "row", "items": [chart(value=value)]}])
                job.finish()
            values += run
            assert daemon.connect().screenshot() == columns(*values)


def test_the_deepest_drawing_that_is_accepted_is_restored(tmp_path):
    with Daemon("--panel", "ssd1306", "--state", tmp_path / "state") as daemon:
        client, items = daemon.connect(), [chart(values=[5])]
        while client.request("draw", name="deep", keep=True, items=items)["ok"]:
            items = [{"type": "row", "items": items}]
    with Daemon("--panel", "ssd1306", "--state", tmp_path / "state") as daemon:
        assert daemon.connect().screenshot() == columns(5)


@pytest.mark.parametrize("style", ["line", "area", "bars"])
def test_a_colour_chip_on_a_slow_bus_moves_a_chart_itself(style):
    values = [32 + 30 * math.sin(n * n / 300) for n in range(110)]
    with Daemon("--panel", "ssd1331", "--hz", "1000000", "--scrub", "0") as daemon:
        client = daemon.connect()
        client.show("draw", name="a", items=[chart(style=style, values=values[:100])])
        before = client.ok("status")["counters"]["bus_bytes"]
        for value in values[100:]:
            client.show("draw", name="a", items=[chart(style=style, value=value)])
        each = (client.ok("status")["counters"]["bus_bytes"] - before) / 10
        assert each < 96 * 64 * 2 / 20


def test_a_clock_ticks_in_the_daemons_zone():
    with Daemon("--panel", "ssd1306", env={"TZ": "NPT-5:45"}) as daemon:
        client = daemon.connect()
        client.ok("draw", name="a", items=[{"type": "text", "text": "NPT +0545"}])
        zone = client.screenshot()
        client.ok("draw", name="a", items=[{"type": "clock", "format": "%Z %z"}])
        assert client.screenshot() == zone

        earliest = int(time.time())
        client.ok("draw", name="a", items=[{"type": "clock", "format": "%s"}])
        first = client.screenshot()
        second = client.wait_for(lambda picture: picture != first)
        texts = []
        for seconds in range(earliest + 1, int(time.time()) + 1):
            client.ok("draw", name="a", items=[{"type": "text", "text": str(seconds)}])
            texts.append(client.screenshot())
        assert second in texts


def test_text_scrolls_by_itself_and_although_it_is_sent_again(daemon):
    client = daemon.connect()
    news = {"text": "Rain from 3 pm, clearing later", "size": 20, "wrap": False}
    client.ok("text", **news)
    still = client.screenshot()
    client.ok("text", **news, overflow="scroll")
    assert client.wait_for(lambda picture: picture != still)
    client.ok("text", **news, overflow="scroll")
    assert client.screenshot() != still


def test_what_moves_by_itself_does_not_keep_the_panel_lit():
    with Daemon("--panel", "ssd1306", "--blank-after", "1.2") as daemon:
        client = daemon.connect()
        client.ok("subscribe", events=["panel"])
        client.ok("draw", name="a", items=[{"type": "clock", "format": "%T"}])
        while client.event("panel")["panel"]["burn_in"]["state"] != "blanked":
            pass
        assert client.screenshot() == set()


def test_the_examples_of_the_page_draw_something(daemon):
    requests = [json.loads(text) for text in re.findall(r'{"op":.*}', PAGE)]
    assert requests
    client = daemon.connect()
    for request in requests:
        handle = client.ok(**request)["handle"]
        assert client.screenshot()
        client.ok("remove", layer=handle)
