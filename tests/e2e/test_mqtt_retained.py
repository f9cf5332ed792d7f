"""Retained messages: across restarts of the broker, the bridge and the daemon, and cleared."""

import signal

import pytest

from harness import box, frame
from mqtt_site import OWN, REPLY, Site, needs_mosquitto, running, tile

pytestmark = needs_mosquitto


@pytest.fixture
def site():
    with running() as site:
        yield site


def chart(**fields):
    """Each one that is carried out lights one more pixel of the top row."""
    return {"op": "draw", "name": "load", "x": 0, "y": 32, "height": 8, **fields, "items": [
        {"type": "row", "items": [{"type": "chart", "value": 1, "low": 0, "high": 1}]}]}


def values(site):
    return len({x for x, y in site.picture() if y == 32})


def furnish(site):
    site.retain(OWN + "/2-fill", {"op": "draw", "layer": "a",
                                  "items": [{"type": "rect", "fill": True}]})
    site.retain(OWN + "/1-place", {"op": "layer", "name": "a", "width": 8, "height": 8})
    site.retain(OWN + "/b", tile("b", 8))
    site.retain("oledd/all/request/b", tile("b", 100))
    site.retain("oledd/group/east/request", tile("kept", 16, keep=True))
    site.retain(OWN + "/dim", {"op": "set", "contrast": 9})


def test_a_reboot_restores_in_the_order_of_the_topics(site):
    furnish(site)
    site.reboot()
    assert (site.picture(), site.setting("contrast")) == (box(0, 0, 24, 8), 9)


def test_a_daemon_restart_restores_even_without_the_broker(site):
    furnish(site)
    site.reboot()
    site.send(OWN, tile("not retained", 24))
    site.send(OWN, {"op": "set", "contrast": 10})
    site.stop_daemon()
    with site.broker_down():
        site.start_daemon()
        site.client.wait_for(box(0, 0, 32, 8))
    assert site.setting("contrast") == 10


@pytest.mark.parametrize("keep", [False, True])
def test_no_restart_appends_a_value_again(site, keep):
    state = ("--state", site.folder / "state")
    site.restart_daemon(*state)
    for _ in range(3):
        site.retain(OWN + "/load", chart(keep=keep))
    assert values(site) == 3
    site.restart_broker()
    assert values(site) == 3
    site.restart_daemon(*state)
    assert values(site) == 3
    site.bridge.stop()
    site.start_bridge()
    assert values(site) == (3 if keep else 1)
    site.retain(OWN + "/load", chart(keep=keep))
    assert values(site) == (4 if keep else 2)


def test_a_broker_that_crashes_back_to_an_old_message_appends_nothing(site):
    site.retain(OWN, chart(id=1))
    site.restart_broker()
    site.retain(OWN, chart(id=2))
    site.restart_broker(kill=True)
    assert values(site) == 2


def test_a_retained_key_is_pressed_once(site):
    site.client.ok("subscribe", events=["key"], keys=["menu"])
    site.retain(OWN, {"op": "key", "key": "menu"})
    site.restart_broker()
    site.bridge.stop()
    site.start_bridge()
    site.client.ok("status")
    assert [event["key"] for event in site.client.events] == ["menu"]


def test_what_has_changed_since_stays_so(site):
    site.retain(OWN + "/a", tile("a", 0))
    site.retain(OWN + "/alert", tile("alert", 50, priority="alert"))
    site.send(OWN + "/a", tile("a", 8))
    site.client.ok("key", key="dismiss")
    site.restart_broker()
    assert site.picture() == box(8, 0, 8, 8)
    site.restart_daemon()
    assert site.picture() == box(8, 0, 8, 8)


@pytest.mark.parametrize("topic, payload", [
    (OWN + "/a", tile("a", 0)),
    (OWN, tile("a", 0, keep=True)),
    ("oledd/all/request", frame(box(0, 0, 8, 8), 8, 8)),
    ("oledd/hall/text", "Hello"),
], ids=["layer", "kept", "frame", "text"])
def test_clearing_removes_the_layer(site, topic, payload):
    site.retain(topic, payload)
    site.retain(topic, b"\xff is refused")
    assert site.picture()
    assert site.retain(topic, "") == []
    assert site.layers() == {}
    site.restart_daemon()
    assert site.layers() == {}


def test_clearing_uncovers_what_the_other_topics_say(site):
    site.retain("oledd/all/text", "Welcome")
    welcome = site.picture()
    site.retain("oledd/hall/text", "Closed")
    assert site.picture() != welcome
    site.retain("oledd/hall/text", "")
    assert site.picture() == welcome
    site.retain("oledd/all/text", "")
    for x in (0, 8):
        site.retain(f"{OWN}/{x}", frame(box(0, 0, 8, 8), 8, 8, x=x))
    site.retain(OWN + "/0", "")
    assert site.picture() == box(8, 0, 8, 8)


def test_clearing_stops_a_scroll_and_leaves_a_setting(site):
    site.send(OWN, tile("a", 0))
    site.retain(OWN + "/move", {"op": "scroll", "layer": "a", "dx": 5})
    site.retain(OWN + "/dim", {"op": "set", "contrast": 9})
    assert site.layers()["a"]["scroll"]
    for leaf in ("/move", "/dim", "/never-used"):
        site.retain(OWN + leaf, "")
    assert (site.layers()["a"]["scroll"], site.setting("contrast")) == (None, 9)


def test_a_topic_stands_for_one_layer(site):
    site.retain(OWN, tile("sun", 0))
    site.retain(OWN, tile("rain", 8))
    assert list(site.layers()) == ["rain"]


def test_changes_while_the_daemon_is_away(site):
    site.retain(OWN + "/a", tile("a", 0))
    site.stop_daemon()
    site.peer.publish(OWN + "/a", "", retain=True)
    site.peer.publish(OWN + "/b", tile("b", 8), retain=True)
    site.peer.sync()
    with site.broker_down():
        pass
    site.start_daemon()
    site.settle()
    assert site.picture() == box(8, 0, 8, 8)


def test_changes_while_the_bridge_is_cut_off(site):
    for x, name in enumerate("abc"):
        site.retain(f"{OWN}/{name}", tile(name, 8 * x))
    site.bridge.process.send_signal(signal.SIGSTOP)
    try:
        site.broker.stop()
        site.broker.start()
        site.listen()
        site.peer.publish(OWN + "/a", "", retain=True)
        site.peer.publish(OWN + "/c", tile("c", 16, 8), retain=True)
        site.peer.sync()
    finally:
        site.bridge.process.send_signal(signal.SIGCONT)
    site.client.wait_for(box(8, 0, 8, 8) | box(16, 8, 8, 8))


def test_a_broker_that_forgets_clears_nothing():
    with running(persistent=False) as site:
        site.retain(OWN, tile("a", 0))
        site.restart_broker()
        assert site.picture() == box(0, 0, 8, 8)
        site.retain(OWN, "")
        assert site.layers() == {}


def test_retained_topics_are_limited():
    with Site() as site:
        for n in range(260):
            site.peer.publish(f"{OWN}/{n}", frame(b"\x80", 1, 1, x=n % 128, y=n // 128), True)
        site.peer.sync()
        site.start_daemon()
        site.launch_bridge()
        assert [site.peer.take(REPLY)["error"]["code"] for _ in range(4)] == ["limit"] * 4
        site.settle()
        assert len(site.picture()) == 256
