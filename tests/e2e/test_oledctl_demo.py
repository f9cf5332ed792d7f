"""scripts/demo, with stand-ins for the scripts that install and build."""

import os
import pathlib
import shutil
import subprocess

import pytest

from harness import BUILD, TIMEOUT
from oledctl import read_picture

SOURCE = pathlib.Path(__file__).resolve().parents[2]


def test_it_prints_one_picture_and_leaves_nothing_running(tmp_path):
    scripts = tmp_path / "scripts"
    scripts.mkdir()
    shutil.copy(SOURCE / "scripts" / "demo", scripts)
    for name in "deps", "build":
        (scripts / name).write_text(f"#!/bin/sh\necho {name} >>calls\n")
        (scripts / name).chmod(0o755)

    with subprocess.Popen([scripts / "demo"], stdout=subprocess.PIPE, start_new_session=True,
                          env={**os.environ, "BUILD": str(BUILD)}) as demo:
        picture = read_picture(demo.communicate(timeout=2 * TIMEOUT)[0].decode())
    assert demo.returncode == 0
    assert (tmp_path / "calls").read_text() == "deps\nbuild\n"
    for band in range(0, 25), range(25, 38), range(40, 64):
        assert sum(y in band for _, y in picture) > 100
    with pytest.raises(ProcessLookupError):
        os.killpg(demo.pid, 0)
