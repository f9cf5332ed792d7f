"""Fonts that the config names. The tests write their own, whose glyphs are solid blocks."""

import gzip
import os
import pathlib
import subprocess

import pytest
from harness import OLEDD, TIMEOUT, Daemon, box

SANS = pathlib.Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")


def bdf(widths, ascent=6, descent=2, charset="ISO10646"):
    """Each character is a block from the baseline to the top, then a gap of one pixel."""
    height = ascent + descent
    lines = ["STARTFONT 2.1", "FONT blocks", f"SIZE {height} 72 72",
             f"FONTBOUNDINGBOX 8 {height} 0 {-descent}", "STARTPROPERTIES 4",
             f"FONT_ASCENT {ascent}", f"FONT_DESCENT {descent}", f'CHARSET_REGISTRY "{charset}"',
             'CHARSET_ENCODING "1"', "ENDPROPERTIES", f"CHARS {len(widths)}"]
    for character, width in widths.items():
        lines += [f"STARTCHAR u{ord(character):x}", f"ENCODING {ord(character)}", "SWIDTH 500 0",
                  f"DWIDTH {width + 1} 0", f"BBX {width} {ascent} 0 0", "BITMAP",
                  *[f"{0xff00 >> width & 0xff:02X}"] * ascent, "ENDCHAR"]
    return "\n".join([*lines, "ENDFONT", ""]).encode()


@pytest.fixture
def font(tmp_path):
    """Writes a font file, and returns the flag that names it."""
    def write(name, data):
        path = tmp_path / f"file {len(list(tmp_path.iterdir()))}"
        path.write_bytes(data)
        return f"--font={name}:{path}"
    return write


def picture(client, text, **style):
    client.show("text", text=text, **{"align": "left", "valign": "top", "size": 8, **style})
    return client.screenshot()


def run(*flags):
    return subprocess.run([OLEDD, "--config", os.devnull, *flags], capture_output=True, text=True,
                          timeout=TIMEOUT)


def test_a_bitmap_font_is_proportional_and_has_sizes(font):
    with Daemon(font("blocks", bdf({"i": 1, "m": 5})),
                font("blocks", bdf({"i": 2}, ascent=10))) as daemon:
        client = daemon.connect()
        assert client.ok("hello")["fonts"] == ["fixed", "fixed-bold", "blocks"]
        assert picture(client, "imi", font="blocks") == (
            box(0, 0, 1, 6) | box(2, 0, 5, 6) | box(8, 0, 1, 6))
        assert picture(client, "i", font="blocks", size=1) == box(0, 0, 1, 6)
        assert picture(client, "i", font="blocks", size=23) == box(0, 0, 2, 10)
        assert picture(client, "i", font="blocks", size=24) == box(0, 0, 4, 20)


def test_fallbacks_are_tried_in_order_and_share_the_baseline(font):
    with Daemon(font("own", bdf({"a": 1})), font("second", bdf({"b": 4, "😀": 3}, ascent=5)),
                font("first", bdf({"a": 7, "b": 2}, ascent=4)), "--default-font", "own",
                "--fallback-fonts", "first, second") as daemon:
        client = daemon.connect()
        assert picture(client, "ab😀") == box(0, 0, 1, 6) | box(2, 2, 2, 4) | box(5, 1, 3, 5)
        assert picture(client, "Ж") == picture(client, "Ж", font="fixed")
        assert picture(client, "👍🏽") == box(0, 1, 3, 6) - box(1, 2, 1, 4)


def test_a_client_cannot_give_a_path(font):
    flag = font("blocks", bdf({"a": 1}))
    with Daemon(flag) as daemon:
        for name in (flag.partition(":")[2], "Blocks", "", 1):
            error = daemon.connect().request("text", text="a", font=name)["error"]
            assert error["message"].endswith("is not fixed, fixed-bold or blocks")


@pytest.mark.parametrize("data, cause", [
    (b"", "is not a font"),
    (b"<html>Not found</html>", "is not a font"),
    (gzip.compress(bytes(2 << 20)), "is not a font"),
    (bdf({"a": 1})[:200], "is not a font"),
    (bdf({"a": 1}, charset="KOI8"), "neither Unicode nor Latin-1"),
], ids=["empty", "html", "gzip", "cut short", "charset"])
def test_a_bad_file_is_named(font, tmp_path, data, cause):
    flag = font("bad", data)
    for task, status in ("--check", 2), (f"--listen=unix:{tmp_path}/socket", 1):
        done = run(flag, task)
        assert done.returncode == status
        assert f"font bad: {flag.partition(':')[2]} " in done.stderr and cause in done.stderr


def test_what_is_no_file_is_named(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, cause in ("absent", "No such file"), ("pipe", "regular file"), ("", "regular file"):
        done = run("--check", f"--font=a:{tmp_path}/{name}")
        assert done.returncode == 2 and f"{tmp_path}/{name}" in done.stderr
        assert cause in done.stderr


@pytest.mark.parametrize("flags, cause", [
    (["--font=/a.ttf"], "is not NAME:FILE"),
    (["--font=a:"], "is not NAME:FILE"),
    (["--font=a/b:/a.ttf"], 'the name "a/b"'),
    (["--font=fixed:/a.ttf"], "fixed is built in"),
    (["--font=a:/a.ttf"] * 25, "more than 24 files"),
    (["--font=a:/a.ttf", "--default-font=b"], '"b" is not fixed, fixed-bold or a'),
    (["--fallback-fonts=fixed,b"], '--fallback-fonts: "b" is not fixed or fixed-bold'),
    (["--fallback-fonts=" + "fixed," * 9], "more than 8 fonts"),
])
def test_a_bad_setting_is_explained(flags, cause):
    done = run("--check", *flags)
    assert done.returncode == 2 and cause in done.stderr


def test_the_settings_read_back(font, tmp_path):
    printed = run("--check", "--default-font=b", font("a", bdf({"a": 1})),
                  font("b", bdf({"a": 1})), "--fallback-fonts=b a").stdout
    assert '\ndefault-font = b\nfallback-fonts = "b, a"\n' in printed
    (tmp_path / "conf").write_text(printed)
    assert run("--check", "--config", tmp_path / "conf").stdout == printed


def test_a_kept_layer_outlasts_its_font(font, tmp_path):
    flag, state = font("blocks", bdf({"a": 3})), f"--state={tmp_path}/state"
    with Daemon(flag, state) as daemon:
        client = daemon.connect()
        plain = picture(client, "a", name="kept", keep=True)
        assert picture(client, "a", name="kept", keep=True, font="blocks") == box(0, 0, 3, 6)
    with Daemon(state) as daemon:
        client = daemon.connect()
        client.wait_for(plain)
        daemon.wait_for_log('no font "blocks"')
        assert not client.request("text", text="a", font="blocks")["ok"]
        client.ok("text", text="saves the state anew", name="other", keep=True,
                  priority="background")
    with Daemon(flag, state) as daemon:
        daemon.connect().wait_for(box(0, 0, 3, 6))


@pytest.mark.skipif(not SANS.exists(), reason="needs fonts-dejavu-core")
def test_files_that_are_emptied_under_the_daemon_give_boxes(font):
    flags = font("sans", SANS.read_bytes()), font("blocks", bdf({"😀": 3}))
    with Daemon(*flags) as daemon:
        for flag in flags:
            os.truncate(flag.partition(":")[2], 0)
        assert picture(daemon.connect(), "😀", font="sans", size=16)
        assert picture(daemon.connect(), "😀", font="blocks", priority="alert")
        daemon.wait_for_log("drawn as boxes")
