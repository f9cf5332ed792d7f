"""Fixtures for tests of the running daemon."""

import pytest

pytest.register_assert_rewrite("harness")

from harness import Daemon  # noqa: E402


@pytest.fixture
def daemon():
    """A fresh daemon with a virtual 128x64 SSD1305, whose bus is idle while nothing changes."""
    with Daemon("--panel", "ssd1305", "--size", "128x64", "--scrub", "0") as oledd:
        yield oledd


@pytest.fixture(params=["unix", "tcp"])
def connect(request, daemon):
    """Opens a connection. A test that uses this runs once for each kind of socket."""
    return lambda: daemon.connect(daemon.tcp_address if request.param == "tcp" else None)


@pytest.fixture
def client(connect):
    return connect()
