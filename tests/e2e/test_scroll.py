"""Scrolling, as the simulated glass and the frame events show it."""

import random

import pytest

from harness import REPORT, Daemon, box, frame, unpack
from oledctl import oledctl


def shifted(lit, dx, dy, width, height):
    return {((x + dx) % width, (y + dy) % height) for x, y in lit}


def layer_status(client):
    return client.ok("status")["layers"][0]


@pytest.mark.parametrize("panel", ["ssd1305", "sh1106", "ssd1331"])
@pytest.mark.parametrize("dx, dy", [(-60, 0), (0, 37.5), (50, -50)])
def test_a_layer_is_a_moving_window_on_its_content(panel, dx, dy):
    rng = random.Random(1)
    lit = {pixel for pixel in sorted(box(0, 0, 30, 12)) if rng.random() < 0.5}
    window = box(0, 0, 20, 8)
    places = [shifted(lit, x, y, 30, 12) & window
              for x in range(30 if dx else 1) for y in range(12 if dy else 1)]
    with Daemon("--panel", panel) as daemon:
        client = daemon.connect()
        handle = client.ok("layer", name="a", width=20, height=8, content_width=30,
                           content_height=12)["handle"]
        client.send(frame(lit, 30, 12, handle=handle, flags=REPORT))
        assert client.report()["event"] == "presented"
        client.show("scroll", layer="a", dx=dx, dy=dy)
        client.wait_for(lambda picture: picture in places[1:])
        expected = {"dx": dx, "dy": dy, "by": "software"}
        assert expected.items() <= layer_status(client)["scroll"].items()
        client.show("scroll", layer="a")
        assert client.screenshot() == places[0]
        assert layer_status(client)["scroll"] is None


def test_frame_events_follow_a_band_whoever_moves_it(daemon):
    client = daemon.connect()
    lit = box(0, 0, 3, 64)
    client.send(frame(lit, 128, 64))
    client.show("scroll", layer=0, dx=-20)
    client.ok("subscribe", events=["frame"])
    pictures = [unpack(client.event("frame")["picture"]) for _ in range(15)]
    places = [shifted(lit, x, 0, 128, 64) for x in range(128)]
    assert len({places.index(picture) for picture in pictures}) >= 10


def test_a_ticker_fits_each_text(daemon):
    client = daemon.connect()
    client.show("text", text="x" * 50, height=10, content_width="fit", dx=-30)
    assert layer_status(client)["content_width"] == (50 + 3) * 6
    client.show("text", text="x" * 70)
    assert layer_status(client)["content_width"] == (70 + 3) * 6
    client.show("text", text="x")
    assert layer_status(client)["content_width"] == 128
    assert layer_status(client)["scroll"]["dx"] == -30


def test_oledctl_starts_and_stops_a_ticker(daemon):
    client = daemon.connect()
    oledctl(daemon.address, "text", "x" * 50, "--height", "10", "--content-width", "fit")
    assert layer_status(client)["content_width"] > 128
    oledctl(daemon.address, "scroll", "text", "--dx", "-12.5", "--dy", "3")
    assert {"dx": -12.5, "dy": 3}.items() <= layer_status(client)["scroll"].items()
    oledctl(daemon.address, "scroll", "--dx", "nan", status=2)
    oledctl(daemon.address, "scroll", "nobody", status=4)
    oledctl(daemon.address, "scroll")
    assert layer_status(client)["scroll"] is None


@pytest.mark.parametrize("op, fields, code, cause", [
    ("scroll", {"layer": "nobody", "dx": 1}, "no-layer", "nobody"),
    ("scroll", {"layer": 0, "dx": "fast"}, "bad-field", "dx: "),
    ("scroll", {"layer": 0, "dy": 1e9}, "bad-field", "dy: "),
    ("layer", {"name": "a", "content_width": "wide"}, "bad-field", '"fit"'),
    ("layer", {"name": "a", "content_width": 16384, "content_height": 16384}, "limit", "memory"),
])
def test_bad_requests_change_nothing(daemon, op, fields, code, cause):
    client = daemon.connect()
    error = client.request(op, **fields)["error"]
    assert error["code"] == code and cause in error["message"]
    assert client.ok("status")["layers"] == []
