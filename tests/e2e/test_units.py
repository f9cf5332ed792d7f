"""The unit files, as systemd reads them."""

import re
import shutil
import subprocess

import pytest

from harness import BUILD, OLEDD

pytestmark = pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="no systemd-analyze")


@pytest.fixture(params=["oledd", "oledd@left"])
def unit(request, tmp_path):
    """A unit's path without its suffix. It runs the program of the build."""
    for path in (BUILD / "systemd").glob("oledd*.s*"):
        text = re.sub(r"(?m)^(Exec\w+=-?)\S+/oledd ", rf"\g<1>{OLEDD} ", path.read_text())
        (tmp_path / path.name.replace("@", "@left")).write_text(text)
    return tmp_path / request.param


def analyze(*arguments):
    done = subprocess.run(["systemd-analyze", *arguments], capture_output=True, text=True)
    if "unrecognized option" in done.stderr:
        pytest.skip("systemd-analyze is older than 250")
    assert done.returncode == 0, done.stdout + done.stderr


def test_systemd_understands_every_line(unit):
    analyze("verify", "--man=no", "--recursive-errors=no", f"{unit}.service", f"{unit}.socket")


def test_exposure_is_at_most_two(unit):
    analyze("security", "--offline=true", "--threshold=20", f"{unit}.service")
