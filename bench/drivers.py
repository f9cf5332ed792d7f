"""oledd and luma.oled behind one interface, each a process on the same stand-in for I2C."""

import abc
import contextlib
import ctypes
import io
import os
import pathlib
import re
import struct
import subprocess
import sys
import tempfile
import time
from typing import Any, NamedTuple, TypeVar

from PIL import Image

from tests.e2e import harness

STANDIN = harness.BUILD / "bench" / ".libs" / "standin.so"
METER = struct.Struct("3Q")  # struct meter in standin.c

AnyDriver = TypeVar("AnyDriver", bound="Driver")


class Traffic(NamedTuple):
    bytes: int
    messages: int

    def wire_ns(self) -> int:
        """On I2C at 400 kHz."""
        return (9 * self.bytes + 2 * self.messages) * 2500


def status_field(path: pathlib.Path, name: str) -> int:
    """The sum of the fields of a status file in /proc whose names end like this."""
    return sum(map(int, re.findall(name + r":\s*(\d+)", path.read_text())))


def cpu_clock_of(pid: int) -> int:
    clock = ctypes.c_int()
    if error := ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock)):
        raise OSError(error, os.strerror(error))
    return clock.value


def stop_quietly(daemon: Any) -> None:
    with contextlib.redirect_stdout(io.StringIO()):
        daemon.stop()


class Driver(abc.ABC):
    pid: int

    def __init__(self) -> None:
        self.cleanup = contextlib.ExitStack()
        self.meter = self.cleanup.enter_context(tempfile.NamedTemporaryFile(prefix="oledd-meter-"))
        self.meter.truncate(METER.size)
        self.preload = {"LD_PRELOAD": str(STANDIN), "STANDIN_METER": self.meter.name}

    def __enter__(self: AnyDriver) -> AnyDriver:
        return self

    def __exit__(self, *_: object) -> None:
        self.cleanup.close()

    @abc.abstractmethod
    def show(self, image: Image.Image) -> int:
        """Returns the nanoseconds from handing the picture over until its last byte was out."""

    @abc.abstractmethod
    def cpu_ns(self) -> int:
        """User and system time so far."""

    def read_meter(self) -> tuple[int, ...]:
        return METER.unpack(os.pread(self.meter.fileno(), METER.size, 0))

    def traffic(self) -> Traffic:
        return Traffic(*self.read_meter()[:2])

    def allocations(self) -> int:
        return self.read_meter()[2]

    def peak_bytes(self) -> int:
        return 1024 * status_field(pathlib.Path(f"/proc/{self.pid}/status"), "VmHWM")

    def context_switches(self) -> int:
        threads = pathlib.Path(f"/proc/{self.pid}/task").glob("*/status")
        return sum(status_field(thread, "ctxt_switches") for thread in threads)


class Oledd(Driver):
    """The daemon and one client. Without a `bus`, the daemon's I2C code runs on the stand-in."""

    def __init__(self, *flags: str, panel: str = "ssd1306", bus: str | None = None) -> None:
        super().__init__()
        self.simulated = bus is not None
        # A node each, since a daemon locks its own.
        node = self.cleanup.enter_context(tempfile.NamedTemporaryFile(prefix="oledd-i2c-"))
        self.daemon = harness.Daemon("--panel", panel, "--bus", bus or f"i2c:{node.name}", *flags,
                                     env=self.preload)
        self.cleanup.callback(stop_quietly, self.daemon)
        self.pid = self.daemon.process.pid
        self.client = self.daemon.connect()
        self.cpu_clock = cpu_clock_of(self.pid)

    def show(self, image: Image.Image) -> int:
        frame = as_frame(image)
        sent = time.monotonic_ns()
        return int(exchange(self.client, frame, "presented")["time_ns"]) - sent

    def cpu_ns(self) -> int:
        return time.clock_gettime_ns(self.cpu_clock)

    def traffic(self) -> Traffic:
        if not self.simulated:
            return super().traffic()
        counters = self.client.ok("status")["counters"]
        return Traffic(counters["bus_bytes"], counters["bus_transfers"])


def as_frame(image: Image.Image, handle: int = 0) -> bytes:
    format = harness.MONO if image.mode == "1" else harness.RGB888
    return bytes(harness.frame(image.tobytes(), *image.size, format=format, handle=handle,
                               flags=harness.REPORT))


def exchange(client: Any, frame: bytes, expected: str) -> Any:
    """Sends a frame and returns its report, which must be of the kind expected."""
    client.send(frame)
    report = client.report()
    if report["event"] != expected:
        raise RuntimeError(f"expected {expected}, but got {report}")
    return report


class Luma(Driver):
    def __init__(self, panel: str = "ssd1306") -> None:
        super().__init__()
        self.process = self.cleanup.enter_context(subprocess.Popen(
            [sys.executable, "-I", pathlib.Path(__file__).with_name("peer.py"), panel],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, env={**os.environ, **self.preload}))
        self.pid = self.process.pid
        self.display_ns = self.spi_bytes = 0

    def show(self, image: Image.Image) -> int:
        assert self.process.stdin and self.process.stdout
        pixels = image.tobytes()
        sent = time.monotonic_ns()
        self.process.stdin.write(pixels)
        self.process.stdin.flush()
        if not (answer := self.process.stdout.readline()):
            raise RuntimeError("luma.oled has ended; `scripts/deps bench` installs it")
        cpu, done, self.spi_bytes = map(int, answer.split())
        self.display_ns += cpu
        return done - sent

    def cpu_ns(self) -> int:
        return self.display_ns

    def traffic(self) -> Traffic:
        return Traffic(self.spi_bytes, 0) if self.spi_bytes else super().traffic()
