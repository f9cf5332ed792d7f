"""Runs each example of docs/recipes.md."""

import os
import pathlib
import re
import subprocess
import sys

import pytest
from PIL import Image

from harness import TIMEOUT, Daemon
from oledctl import OLEDCTL, layers

TOP = pathlib.Path(__file__).parents[2]
PAGE = (TOP / "docs" / "recipes.md").read_text("utf-8")
RECIPES = {title: (language, code) for title, language, code in
           re.findall(r"^## ([^\n]*)\n.*?^```(\w+)\n(.*?)^```", PAGE, re.M | re.S)}
RUNNERS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-Bc"]}


def cook(daemon, title, folder):
    """Returns the names of the layers that the recipe is to leave."""
    language, code = RECIPES[title]
    Image.new("L", (12, 12), 255).save(folder / "logo.png")
    subprocess.run([*RUNNERS[language], code.replace("/run/oledd/oledd.sock", str(daemon.path))],
                   check=True, timeout=TIMEOUT, cwd=folder,
                   env={**os.environ, "OLEDD_ADDRESS": daemon.address,
                        "PATH": f"{OLEDCTL.parent}:{os.environ['PATH']}",
                        "PYTHONPATH": str(TOP / "clients" / "python")})
    return set(re.findall(r'(?:--name |\bname="|"name":")(\w+)', code))


def test_every_example_is_found():
    assert len(RECIPES) == PAGE.count("\n## ") == PAGE.count("\n```") // 2 > 0


@pytest.mark.parametrize("title", RECIPES)
def test_a_recipe_lights_the_panel(daemon, title, tmp_path):
    names = cook(daemon, title, tmp_path)
    assert names and set(layers(daemon)) == names
    assert daemon.connect().screenshot()


def test_all_run_side_by_side_on_a_colour_panel(tmp_path):
    with Daemon("--panel", "ssd1331") as daemon:
        names = [name for title in RECIPES for name in cook(daemon, title, tmp_path)]
        assert sorted(layers(daemon)) == sorted(names)
        assert layers(daemon)["door"]["shown"] and not layers(daemon)["backup"]["shown"]
