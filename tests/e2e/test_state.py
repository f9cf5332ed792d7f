"""Kept layers across restarts, crashes and bad disks."""

import contextlib
import json

import pytest

from harness import Daemon, box, frame


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


def start(state, size="128x64", panel="ssd1305"):
    return Daemon("--panel", panel, "--size", size, "--state", state)


@contextlib.contextmanager
def killed_after(state):
    daemon = start(state)
    try:
        yield daemon
    finally:
        daemon._release()


def names(client):
    return [layer["name"] for layer in client.ok("status")["layers"]]


def keep_text(state, *layers):
    with start(state) as daemon:
        for name in layers:
            daemon.connect().ok("text", text=name, name=name, keep=True)


@pytest.mark.parametrize("panel, size", [("ssd1305", "128x64"), ("ssd1331", "96x64")])
def test_pixels_over_a_drawing_are_in_the_first_picture(state, panel, size):
    with start(state, size, panel) as daemon:
        client = daemon.connect()
        handle = client.ok("text", text="Hi", color="red", keep=True, ttl=600)["handle"]
        client.send(frame(box(0, 0, 8, 8), 8, 8, handle=handle))
        client.ok("layer", name="private")
        before = client.ok("screenshot")["picture"]
        assert box(0, 0, 8, 8) < client.screenshot()
    assert state.stat().st_mode & 0o777 == 0o600
    with start(state, size, panel) as daemon:
        client = daemon.connect()
        assert client.ok("screenshot")["picture"] == before
        assert names(client) == ["text"]


def test_a_kill_loses_nothing(state):
    with killed_after(state) as daemon:
        daemon.connect().show("text", text="Hi", keep=True)
    with start(state) as daemon:
        assert names(daemon.connect()) == ["text"]


@pytest.mark.parametrize("cut, expected", [(None, ["new"]), (-9, ["old"])])
def test_a_draft_counts_only_if_it_is_whole(state, cut, expected):
    keep_text(state, "old")
    state.with_suffix(".new").write_text(state.read_text().replace("old", "new")[:cut])
    with start(state) as daemon:
        assert names(daemon.connect()) == expected


def test_a_drawing_is_drawn_again_at_a_new_size(state):
    keep_text(state, "Hi")
    with start(state, "128x32") as daemon:
        client = daemon.connect()
        restored = client.screenshot()
        client.show("text", text="Hi", name="Hi")
        assert restored and client.screenshot() == restored


def test_a_layer_stays_with_its_identity(state):
    keep_text(state, "mine")
    with start(state) as daemon:
        other = daemon.connect(daemon.tcp_address)
        assert other.request("remove", layer="mine")["error"]["code"] == "no-layer"
        daemon.connect().ok("remove", layer="mine")
    assert json.loads(state.read_text())["layers"] == []


def test_a_layer_that_is_no_longer_kept_leaves_the_file(state):
    keep_text(state, "a")
    with start(state) as daemon:
        daemon.connect().ok("layer", name="a", keep=False)
    assert json.loads(state.read_text())["layers"] == []


def test_nothing_is_written_unless_something_kept_has_changed(state):
    keep_text(state, "same")
    before = state.read_bytes()  # holds the time of writing
    with start(state) as daemon:
        daemon.connect().show("text", text="passing")
        daemon.connect().ok("text", text="same", name="same")
    assert state.read_bytes() == before


def test_a_stop_saves_the_end_of_a_stream(state):
    with start(state) as daemon:
        client = daemon.connect()
        for number in range(200):
            client.ok("text", text=str(number), keep=True)
    assert json.loads(state.read_text())["layers"][0]["drawing"] == {"text": "199"}


@pytest.mark.parametrize("text, label", [
    ("", "damaged"), ('{"oledd_state":1,', "damaged"), ('{"oledd_state":2}', "newer")])
def test_a_bad_file_is_set_aside_and_overwrites_nothing(state, text, label):
    state.with_suffix(f".{label}-1").write_text("earlier")
    state.write_text(text)
    with start(state) as daemon:
        daemon.wait_for_log(f"set aside as .*{label}-2")
    assert state.with_suffix(f".{label}-1").read_text() == "earlier"
    assert state.with_suffix(f".{label}-2").read_text() == text


def test_a_layer_that_cannot_be_restored_is_named_and_the_file_copied(state):
    keep_text(state, "good", "odd")
    text = state.read_text().replace('"text":"odd"', '"text":"odd","align":"gothic"')
    state.write_text(text)
    with start(state) as daemon:
        daemon.wait_for_log('cannot restore the layer "odd".*gothic')
        assert names(daemon.connect()) == ["good"]
    assert state.with_suffix(".unrestored-1").read_text() == text
    assert "gothic" not in state.read_text()


def test_a_failed_save_is_logged_once_and_tried_again(state):
    keep_text(state, "old")
    before, obstacle = state.read_bytes(), state.with_suffix(".new")
    obstacle.mkdir()
    with start(state) as daemon:
        daemon.connect().ok("text", text="new", keep=True)
        daemon.wait_for_log("cannot save kept layers")
    assert "".join(daemon.log).count("cannot save") == 1
    assert state.read_bytes() == before
    with start(state) as daemon:
        daemon.connect().ok("text", text="new", keep=True)
        daemon.wait_for_log("cannot save kept layers")
        obstacle.rmdir()
        daemon.wait_for_log("saved to .* again")
        assert len(json.loads(state.read_text())["layers"]) == 2
