"""oledctl watch, into a pipe and on a terminal."""

import fcntl
import os
import random
import re
import select
import signal
import struct
import subprocess
import termios

import pytest

from harness import TIMEOUT, box, frame
from oledctl import OLEDCTL, oledctl, read_picture

NOISE = set(random.Random(1).sample(sorted(box(0, 0, 128, 64)), 900))
HALVED = {(x // 2, y // 2) for x, y in NOISE}
LEAVE_SCREEN = "\x1b[?25h\x1b[?1049l"


def show(daemon, picture):
    client = daemon.connect()
    client.send(frame(picture, 128, 64))
    client.wait_for(picture)
    return client


class Terminal:
    def __init__(self, address):
        self.master, self.slave = os.openpty()
        self.output = b""
        self.resize(130, 34)
        self.process = subprocess.Popen([OLEDCTL, "watch", "--connect", address],
                                        stdout=self.slave, stderr=self.slave)

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def read_until(self, condition):
        while not condition(self.output.decode(errors="ignore")):
            assert select.select([self.master], [], [], TIMEOUT)[0], self.output[-300:]
            self.output += os.read(self.master, 65536)
        self.output = b""

    def wait_for(self, picture):
        self.read_until(lambda text: picture in map(read_picture, re.findall("┌[^┘]*┘", text)))

    def echoes(self):
        return bool(termios.tcgetattr(self.slave)[3] & termios.ECHO)


@pytest.fixture
def terminal(daemon):
    show(daemon, NOISE)
    terminal = Terminal(daemon.address)
    try:
        terminal.wait_for(NOISE)
        yield terminal
    finally:
        terminal.process.kill()
        terminal.process.wait()
        os.close(terminal.master)
        os.close(terminal.slave)


@pytest.mark.parametrize("flags, width, expected", [
    ([], 130, NOISE), (["--columns", "129"], 66, NOISE), (["--columns", "65"], 34, HALVED)])
def test_a_pipe_gets_one_plain_picture(daemon, flags, width, expected):
    show(daemon, NOISE)
    text = oledctl(daemon.address, "watch", *flags).stdout.decode()
    assert {len(row) for row in text.splitlines()} == {width}
    assert read_picture(text) == expected


def test_it_follows_the_panel_and_the_window(daemon, terminal):
    terminal.resize(40, 24)
    terminal.process.send_signal(signal.SIGWINCH)
    terminal.wait_for(HALVED)
    daemon.clients[0].send(frame(box(0, 0, 8, 8), 128, 64))
    terminal.wait_for(box(0, 0, 4, 4))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_restores_the_terminal(terminal, number):
    assert not terminal.echoes()
    terminal.process.send_signal(number)
    terminal.read_until(lambda text: LEAVE_SCREEN in text)
    assert terminal.process.wait(TIMEOUT) == -number
    assert terminal.echoes()


def test_it_can_be_suspended(terminal):
    terminal.process.send_signal(signal.SIGTSTP)
    terminal.read_until(lambda text: LEAVE_SCREEN in text)
    os.waitpid(terminal.process.pid, os.WUNTRACED)
    assert terminal.echoes()
    terminal.process.send_signal(signal.SIGCONT)
    terminal.wait_for(NOISE)


def test_the_daemons_end_is_told_on_the_normal_screen(daemon, terminal):
    daemon.stop()
    terminal.read_until(lambda text: "closed the connection" in text.partition(LEAVE_SCREEN)[2])
    assert terminal.process.wait(TIMEOUT) == 3
