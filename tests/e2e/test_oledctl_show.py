"""oledctl's commands that show something and exit."""

import json
import re

import pytest
from PIL import Image

from harness import Daemon, box
from oledctl import layers, oledctl, picture_of, running


def shown(daemon, *arguments, **more):
    """The picture that a command leaves."""
    oledctl(daemon.address, *arguments, **more)
    return daemon.connect().screenshot()


def image_of(lit, size=(128, 64)):
    image = Image.new("L", size)
    for point in lit:
        image.putpixel(point, 255)
    return image


def test_the_commands_live_side_by_side(daemon, tmp_path):
    image_of(box(0, 0, 9, 9)).save(tmp_path / "logo.png")
    for words in (["text", "a"], ["image", tmp_path / "logo.png"], ["qr", "a"], ["tail"],
                  ["bar", "1"], ["chart", "1", "--label", "Load"], ["chart", "2"], ["alert", "a"]):
        assert json.loads(oledctl(daemon.address, *words, "--json", input=b"a").stdout)["ok"]
    found = layers(daemon)
    assert set(found) == {"text", "image", "qr", "tail", "bar", "Load", "chart", "alert"}
    assert not any(layer["screen"] for layer in found.values())  # each is its own
    assert [name for name in found if found[name]["shown"]] == ["alert"]
    assert [name for name in found if found[name]["ttl"]] == ["alert"]
    oledctl(daemon.address, "key", "dismiss")
    assert set(found) - set(layers(daemon)) == {"alert"}


def test_an_alert_without_an_icon_is_text(daemon):
    expected = picture_of(daemon, "Disk full")
    assert shown(daemon, "alert", "Disk", "full", "--icon", "none", "--ttl", "0") == expected
    assert layers(daemon)["alert"]["ttl"] is None


def test_long_text_moves(daemon):
    first = shown(daemon, "text", "Rain from 3 pm, clearing later in the day", "--height", "10")
    daemon.connect().wait_for(lambda picture: picture != first)


@pytest.mark.parametrize("text, height", [("Backup of /home done at 03:00", 16), ("a\nb\nc\nd", 32),
                                          ("Backup done", 64)])
def test_text_that_fits_stands_still(daemon, text, height):
    expected = picture_of(daemon, text, height=height)
    assert shown(daemon, "text", text, "--height", str(height)) == expected


def test_list(daemon):
    assert b"No layers" in oledctl(daemon.address, "list").stdout
    oledctl(daemon.address, "text", "a", "--name", "\x1b[2J", "--y", "48", "--ttl", "2h30m30s")
    heading, row = oledctl(daemon.address, "list").stdout.decode().splitlines()
    assert re.fullmatch(r"\?\[2J +user:\S+ +main +128x16\+0\+48 +normal +yes +2h30m +yes", row)
    assert heading.index("AREA") == row.index("128x16")


def test_a_bar_is_as_full_as_its_value(daemon):
    def length(*arguments, **more):
        return sum(y == 58 for _, y in shown(daemon, "bar", *arguments, **more))

    assert length("25") < length("50") == length("1", "--high", "2") < length("75")
    assert 60 <= length("-", input="\ufeff 50%\r\n".encode("utf-16-le")) <= 68


def test_a_chart_grows_by_one_value_a_call(daemon):
    for value in "3", "-1", "4":
        grown = shown(daemon, "chart", value)
    assert shown(daemon, "chart", "4", "4") != grown
    assert shown(daemon, "chart", "-", input=b"3\r\n-1\r\n4\r\n") == grown


def test_a_refused_drawing_changes_nothing(daemon):
    assert shown(daemon, "draw", '{"type":"rect","width":2,"height":2}') == box(0, 0, 2, 2)
    assert shown(daemon, "draw", '{"type":"blob"}', "--x", "9", status=4) == box(0, 0, 2, 2)
    assert b"line 2" in oledctl(daemon.address, "draw", "-", input=b"[\n,", status=1).stderr


def test_an_image_fits_its_layer_also_when_that_was_made_earlier(daemon, tmp_path):
    path = tmp_path / "a.png"
    image_of(box(0, 0, 4, 8), (8, 8)).save(path)
    assert shown(daemon, "image", path) == box(32, 0, 32, 64)
    assert shown(daemon, "image", path, "--x", "96", "--fit", "stretch") == box(96, 0, 16, 64)
    assert shown(daemon, "image", "-", "--invert", input=path.read_bytes()) == box(112, 16, 16, 32)


def test_an_image_keeps_its_colour(tmp_path):
    Image.new("RGB", (3, 2), "red").save(tmp_path / "a.bmp")
    with Daemon("--panel", "ssd1331") as daemon:
        oledctl(daemon.address, "image", tmp_path / "a.bmp")
        oledctl(daemon.address, "screenshot", tmp_path / "b.png")
    assert Image.open(tmp_path / "b.png").convert("RGB").getcolors() == [(96 * 64, (255, 0, 0))]


def test_a_broken_image_leaves_the_last_one(daemon, tmp_path):
    path = tmp_path / "a.png"
    image_of(box(1, 2, 3, 4)).save(path)
    oledctl(daemon.address, "image", path)
    path.write_bytes(path.read_bytes()[:50])
    assert b"a.png: " in oledctl(daemon.address, "image", path, "--x", "5", status=1).stderr
    assert b"No such file" in oledctl(daemon.address, "image", tmp_path / "b", status=1).stderr
    assert daemon.connect().screenshot() == box(1, 2, 3, 4)


@pytest.fixture
def gif(tmp_path):
    frames = [image_of(box(10 * n, 0, 8, 8)) for n in range(3)]
    frames[0].save(tmp_path / "a.gif", save_all=True, append_images=frames[1:], duration=20, loop=0)
    return tmp_path / "a.gif"


def test_an_animation_plays_until_it_is_interrupted(daemon, gif):
    watcher = daemon.connect()
    with running(daemon.address, "image", gif):
        for x in 20, 10, 0:
            watcher.wait_for(box(x, 0, 8, 8))
    watcher.wait_for(set())


def test_an_animation_ends(daemon, gif):
    assert shown(daemon, "image", gif, "--no-animate") == box(0, 0, 8, 8)
    assert shown(daemon, "image", gif, "--loops", "2") == box(20, 0, 8, 8)
    oledctl(daemon.address, "image", gif, "--ttl", "100ms")
    daemon.connect().wait_for(set())


def test_qr(daemon):
    code = shown(daemon, "qr", "http://a/")
    assert shown(daemon, "qr", "-", input="http://a/\r\n".encode("utf-8-sig")) == code
    assert shown(daemon, "qr", "http://b/") != code
    assert b"too small" in oledctl(daemon.address, "qr", "a", "--height", "16", status=1).stderr


def test_refusals_come_with_advice(daemon):
    assert b"'oledctl list'" in oledctl(daemon.address, "scroll", "ghost", status=4).stderr
    assert b"key --help" in oledctl(daemon.address, "key", "No Key", status=4).stderr
