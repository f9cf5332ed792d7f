"""Every chip through the running daemon: size, settings, buses, and the manual."""

import os
import pathlib
import re
import subprocess

import pytest

from harness import OLEDD, TIMEOUT, Daemon, box
from oledctl import oledctl

DOCS = pathlib.Path(__file__).parents[2] / "docs"
EVERY_CHIP = {"contrast", "invert", "power", "dim"}
AREA_COLOR = {"low_power", "area_color", "pulse_widths", "bank_colors"}
COLOR = {"low_power", "gamma", "master_current", "contrast_red", "contrast_green", "contrast_blue"}
CHIPS = {
    "ssd1305": (132, 64, AREA_COLOR | {"bank_brightness"}),
    "ssd1303": (132, 64, AREA_COLOR | {"bank_brightness"}),
    "ssd0300": (104, 48, AREA_COLOR),
    "spd0301": (128, 64, {"gpio"}),
    "ssd1306": (128, 64, set()),
    "ssd1309": (128, 64, {"gpio"}),
    "sh1106": (128, 64, set()),
    "ssd0332": (96, 64, COLOR),
    "ssd1331": (96, 64, COLOR),
}


def oledd(*arguments, status=0):
    done = subprocess.run([OLEDD, "--config", os.devnull, *arguments], capture_output=True,
                          text=True, timeout=TIMEOUT)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


def values(daemon):
    settings = daemon.connect().ok("hello")["panel"]["settings"]
    return {name: setting["value"] for name, setting in settings.items()}


@pytest.mark.parametrize("rotate", [0, 90])
@pytest.mark.parametrize("chip", CHIPS)
def test_clients_draw_at_the_rotated_size(chip, rotate):
    width, height = CHIPS[chip][1::-1] if rotate else CHIPS[chip][:2]
    with Daemon("--panel", chip, "--rotate", str(rotate)) as daemon:
        client = daemon.connect()
        panel = client.ok("hello")["panel"]
        assert (panel["chip"], panel["width"], panel["height"]) == (chip, width, height)
        client.ok("layer", name="a")
        client.show("draw", layer="a",
                    items=[{"type": "rect", "x": width - 5, "y": height - 3, "fill": True}])
        assert client.screenshot() == box(width - 5, height - 3, 5, 3)


@pytest.mark.parametrize("chip", CHIPS)
def test_hello_lists_what_the_chip_can_do_and_the_rest_names_it(chip):
    offered = EVERY_CHIP | CHIPS[chip][2]
    with Daemon("--panel", chip) as daemon:
        before, client = values(daemon), daemon.connect()
        assert set(before) == offered
        for name in set().union(*(extras for _, _, extras in CHIPS.values())) - offered:
            error = client.request("set", **{name: 1})["error"]
            assert error["code"] == "unsupported" and chip in error["message"]

        listed = oledctl(daemon.address, "set").stdout.decode().splitlines()
        pairs = [row.split()[0] for row in listed]
        assert {pair.partition("=")[0] for pair in pairs} == offered
        oledctl(daemon.address, "set", *pairs)
        assert values(daemon) == before


@pytest.mark.parametrize("chip, name, first, second", [
    ("ssd1305", "pulse-widths", ("32,40,50,64", [32, 40, 50, 64]), ("0x21, 64,64,64",
                                                                    [33, 64, 64, 64])),
    ("ssd1331", "gamma", ("2.2", 2.2), ("2", 2)),
    ("spd0301", "gpio", ("high", "high"), ("off", "off")),
    ("sh1106", "invert", ("on", True), ("no", False)),
    ("ssd1306", "contrast", ("010", 10), ("0xff", 255)),
])
def test_each_type_works_as_flag_and_key_and_through_set(chip, name, first, second, tmp_path):
    (tmp_path / "conf").write_text(f"{name} = {first[0]}\n")
    for arguments in ([f"--{name}", first[0]], ["--config", tmp_path / "conf"]):
        with Daemon("--panel", chip, *arguments) as daemon:
            assert values(daemon)[name.replace("-", "_")] == first[1]
            oledctl(daemon.address, "set", f"{name}={second[0]}")
            assert values(daemon)[name.replace("-", "_")] == second[1]


@pytest.mark.parametrize("pair, status, cause", [
    ("contrast", 2, "NAME=VALUE"), ("op=status", 2, "not a setting"), ("contrast=256", 4, "255"),
    ("contrast=nan", 4, "contrast"), ("invert=maybe", 4, "invert"), ("gamma=2", 4, "ssd1305"),
    ("pulse_widths=64,64", 4, "4 whole numbers"), ("pulse_widths=64,", 4, "pulse_widths"),
    ("colour=1", 4, "colour"),
])
def test_a_bad_pair_changes_nothing(daemon, pair, status, cause):
    before = values(daemon)
    assert cause in oledctl(daemon.address, "set", "dim=yes", pair, status=status).stderr.decode()
    assert values(daemon) == before


@pytest.mark.parametrize("chip, bus, port", [
    ("ssd1331", "i2c", "I2C"),
    *((chip, "spi3", "3-wire SPI") for chip in ("ssd1305", "ssd1303", "ssd0300", "ssd0332")),
])
def test_a_bus_that_the_chip_lacks_is_refused(chip, bus, port):
    assert f"the {chip} has no {port} port" in oledd("--panel", chip, "--bus", f"virtual:{bus}",
                                                     status=2)


def test_every_panel_is_listed_and_documented():
    names = set(re.findall(r"^  (\S+)", oledd("--list-panels"), re.MULTILINE))
    documented = re.findall(r"^\| `([\w.-]+)` \| S", (DOCS / "modules.md").read_text("utf-8"),
                            re.MULTILINE)
    assert "adafruit-2.23-bonnet" in names and names == set(CHIPS) | set(documented)


def test_every_flag_has_an_entry_in_a_man_page():
    pages = "".join((DOCS / "man" / name).read_text("utf-8")
                    for name in ("oledd.8", "oledd.conf.5")).replace("\\-", "-")
    tags = " ".join(re.findall(r"^\.T[PQ]\n(.*)", pages, re.MULTILINE))
    entries = re.findall(r"--([\w-]+)", tags) + re.findall(r"([\w-]+) = ", tags)
    flags = re.findall(r"^  --([\w-]+)", oledd("--help"), re.MULTILINE)
    assert "rotate" in flags and set(flags) == set(entries)
