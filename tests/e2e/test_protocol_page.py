"""docs/protocol.md agrees with the daemon."""

import json
import pathlib
import re
import subprocess
import sys

from harness import TIMEOUT

PAGE = (pathlib.Path(__file__).parents[2] / "docs" / "protocol.md").read_text(encoding="utf-8")


def test_the_example_client_runs(daemon):
    source = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    output = subprocess.check_output([sys.executable, "-c", source, daemon.path], timeout=TIMEOUT)
    assert [json.loads(text)["event"] for text in output.splitlines()] == ["presented"] * 128


def test_the_example_requests_are_accepted(daemon):
    requests = re.findall(r'{"op":.*}', PAGE.replace("'", "\n"))
    client = daemon.connect()
    client.send("\n".join(requests).encode())
    assert requests and [reply["ok"] for reply in client.finish()] == [True] * len(requests)


def test_every_request_and_status_field_is_named(daemon):
    client = daemon.connect()
    client.ok("layer", name="a")
    status = client.ok("status")
    ops = client.request("?")["error"]["message"].partition(" is not ")[2]
    names = {*re.split(", | or ", ops), *status["panel"], *status["layers"][0],
             *status["clients"][0], *status["counters"],
             *(key for setting in status["panel"]["settings"].values() for key in setting)}
    assert names - set(re.findall(r"`(\w+)`", PAGE)) == set()
