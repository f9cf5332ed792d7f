"""Layers, screens and drawing, as the simulated glass shows them."""

import base64
import random

import pytest

from harness import FORMATS, HOLD, REPORT, box, frame, pack, unpack

ALL = box(0, 0, 128, 64)


def tile(client, name, x, y, width, height, lit=None, **fields):
    """Shows a layer, fully lit by default, and returns its handle."""
    handle = client.ok("layer", name=name, x=x, y=y, width=width, height=height, **fields)["handle"]
    lit = box(0, 0, width, height) if lit is None else lit
    client.send(frame(lit, width, height, handle=handle, flags=REPORT))
    assert client.report()["event"] == "presented"
    return handle


def names(client):
    return [layer["name"] for layer in client.ok("status")["layers"]]


def test_hello_and_status_describe_the_panel(client):
    hello = client.ok("hello", id="first")
    assert (hello["id"], hello["protocol"]) == ("first", 1)
    expected = {"chip": "ssd1305", "width": 128, "height": 64, "color": False, "online": True}
    assert expected.items() <= hello["panel"].items()
    assert hello["panel"]["refresh_hz"] >= 60
    assert hello["panel"]["sync"] in ("fr", "flip", "none")
    assert {"panel", "layers", "clients", "counters"} <= client.ok("status").keys()
    assert client.screenshot() == set()


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_reaches_the_glass(client, format):
    rng = random.Random(1)
    whole = {pixel for pixel in sorted(ALL) if rng.random() < 0.5}
    patch = {pixel for pixel in sorted(box(0, 0, 13, 11)) if rng.random() < 0.5}
    client.send(frame(whole, 128, 64, format=FORMATS[format]))
    client.send(frame(patch, 13, 11, x=115, y=5, format=FORMATS[format], flags=REPORT))
    assert client.report()["event"] == "presented"
    expected = whole - box(115, 5, 13, 11) | {(x + 115, y + 5) for x, y in patch}
    assert unpack(client.ok("screenshot", format=format)["picture"]) == expected


def test_draw_replaces_the_content(client):
    client.ok("layer", name="a", x=10, y=20, width=40, height=20)
    data = base64.b64encode(pack({(0, 0), (8, 1)}, 9, 2)).decode()
    client.show("draw", layer="a", items=[
        {"type": "rect", "x": 0, "y": 0, "width": 4, "height": 3, "fill": True},
        {"type": "line", "x1": 0, "y1": 19, "x2": 500, "y2": 19},
        {"type": "bitmap", "x": 20, "y": 5, "width": 9, "height": 2, "data": data}])
    assert client.screenshot() == box(10, 20, 4, 3) | box(10, 39, 40, 1) | {(30, 25), (38, 26)}
    client.show("draw", layer="a", items=[])
    assert client.screenshot() == set()


def test_text_stays_in_its_layer_and_is_replaced(client):
    place = {"name": "t", "x": 30, "y": 16, "width": 60, "height": 16}
    pictures = []
    for text in ("21 °C", "21 ?C", "21 °C"):
        client.show("text", text=text, **place)
        pictures.append(client.screenshot())
    assert pictures[0] and pictures[0] <= box(30, 16, 60, 16)
    assert pictures[0] == pictures[2] != pictures[1]
    assert names(client) == ["t"]


def test_layers_tile_and_stack(connect):
    first, second = connect(), connect()
    tile(first, "a", 0, 0, 20, 20)
    tile(second, "a", 10, 10, 20, 20, lit={(19, 19)})
    assert first.screenshot() == box(0, 0, 20, 20) - box(10, 10, 20, 20) | {(29, 29)}
    first.ok("layer", name="a", z=1)
    first.wait_for(box(0, 0, 20, 20) | {(29, 29)})
    second.ok("layer", name="a", z=2, transparent=True, x=5)
    first.wait_for(box(0, 0, 20, 20) | {(24, 29)})
    first.ok("remove", layer="a")
    first.wait_for({(24, 29)})


def test_an_alert_takes_over_and_gives_back(connect):
    usual, bar, alarm = connect(), connect(), connect()
    tile(usual, "usual", 0, 10, 8, 8)
    tile(bar, "bar", 0, 0, 128, 2, screen="*")
    usual.ok("subscribe", events=["shown", "hidden"])
    tile(alarm, "alarm", 50, 10, 8, 8, screen="alarm", priority="alert")
    assert alarm.screenshot() == box(0, 0, 128, 2) | box(50, 10, 8, 8)
    assert usual.event("hidden")["layer"] == "usual"
    alarm.close()
    assert usual.event("shown")["layer"] == "usual"
    usual.wait_for(box(0, 0, 128, 2) | box(0, 10, 8, 8))


def test_screens_take_turns(client):
    for x in range(2):
        handle = client.ok("layer", name=str(x), dwell=0.1)["handle"]
        client.send(frame({(x, 0)}, 128, 64, handle=handle))
    for x in (0, 1, 0):
        client.wait_for({(x, 0)})


def test_a_kept_layer_outlives_its_connection(connect):
    first, second = connect(), connect()
    tile(first, "kept", 0, 0, 8, 8, keep=True)
    tile(first, "passing", 20, 0, 8, 8)
    assert second.request("remove", layer="passing")["error"]["code"] == "no-layer"
    first.close()
    second.wait_for(box(0, 0, 8, 8))
    second.ok("layer", name="kept", y=30)
    second.wait_for(box(0, 30, 8, 8))
    second.ok("remove", layer="kept")
    second.wait_for(set())


def test_a_layer_expires(client):
    tile(client, "brief", 0, 0, 8, 8, keep=True)
    client.ok("layer", name="brief", ttl=0.1)
    client.wait_for(set())
    assert names(client) == []


def test_a_handle_works_only_for_its_owner(connect):
    owner, other = connect(), connect()
    handle = tile(owner, "mine", 0, 0, 8, 8)
    other.send(frame(set(), 8, 8, handle=handle))
    assert other.reply()["error"]["code"] == "no-layer"
    assert other.request("remove", layer=handle)["error"]["code"] == "no-layer"
    assert other.screenshot() == box(0, 0, 8, 8)
    owner.ok("remove", layer=handle)
    other.wait_for(set())


def test_held_frames_appear_together(connect):
    client, other = connect(), connect()
    left, right = (tile(client, str(x), x, 0, 8, 8, lit=set()) for x in (0, 20))
    client.send(frame(box(0, 0, 8, 8), 8, 8, handle=left, flags=HOLD | REPORT, id=1))
    client.ok("hello")
    tile(other, "dot", 100, 0, 1, 1)
    assert other.screenshot() == {(100, 0)}
    client.send(frame(box(0, 0, 8, 8), 8, 8, handle=right, flags=REPORT, id=2))
    reports = client.report(), client.report()
    assert [(r["event"], r["id"]) for r in reports] == [("presented", 1), ("presented", 2)]
    assert reports[0]["time_ns"] == reports[1]["time_ns"]
    assert other.screenshot() == box(0, 0, 8, 8) | box(20, 0, 8, 8) | {(100, 0)}


def test_a_held_frame_goes_with_its_connection(connect):
    client, other = connect(), connect()
    handle = tile(client, "kept", 0, 0, 8, 8, keep=True)
    client.send(frame(set(), 8, 8, handle=handle, flags=HOLD))
    assert client.finish() == []
    other.send(frame(set(), 1, 1, handle=handle))
    assert other.screenshot() == box(0, 0, 8, 8) - {(0, 0)}


def test_visitors_send_nothing_to_the_panel(connect):
    client = connect()
    tile(client, "a", 0, 0, 128, 64)
    client.screenshot()
    before = client.ok("status")["counters"]
    for _ in range(10):
        visitor = connect()
        visitor.ok("layer", name="empty")
        visitor.finish()
    assert client.screenshot() == ALL
    after = client.ok("status")["counters"]
    assert after["bus_bytes"] == before["bus_bytes"]


def test_only_changed_bytes_are_sent(client):
    handle = tile(client, "a", 0, 0, 128, 64)
    before = client.ok("status")["counters"]
    client.send(frame(ALL - {(70, 30)}, 128, 64, handle=handle, flags=REPORT))
    client.report()
    after = client.ok("status")["counters"]
    assert 0 < after["bus_bytes"] - before["bus_bytes"] < 20


def test_settings_reach_the_glass(client):
    tile(client, "a", 0, 0, 8, 8)
    client.ok("set", invert=True, contrast=10)
    assert client.screenshot() == ALL - box(0, 0, 8, 8)
    client.ok("set", power=False)
    assert client.screenshot() == set()
    client.ok("set", power=True, invert=False, dim=True)
    assert client.screenshot() == box(0, 0, 8, 8)
