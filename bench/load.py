"""One client's latency while another floods, and a soak."""

import contextlib
import itertools
import math
import multiprocessing
import os
import pathlib
import random
import select
import time
from collections.abc import Callable, Iterator
from typing import Any

from bench.drivers import Oledd, status_field
from bench.table import Result
from tests.e2e import harness

ROUNDS, PROBES = 2, 500
MOST_SLOWDOWN = 2
MOST_FLOOD_SECONDS = 60
SOAK_MESSAGES, SOAK_READINGS, SOAK_CLIENTS = 1_000_000, 5, 20
MOST_SOAK_GROWTH = 1.05


def line(op: str, **fields: Any) -> bytes:
    return bytes(harness.line(op, **fields))


def frames() -> bytes:
    noise = random.Random(1)
    return b"".join(harness.frame(noise.randbytes(1024), 128, 64) for _ in range(64))


def small_requests() -> bytes:
    return b"".join(line("text", text=str(n)) for n in range(1000))


def long_lines() -> bytes:
    """Numbers are the most that the parser can be made to allocate for."""
    return line("hello", padding=[0] * 87000)


def huge_layers() -> bytes:
    return (line("layer", name="huge", content_width=16384, content_height=128)
            + line("draw", layer="huge", items=[{"type": "rect", "fill": True}] * 128)
            + line("remove", layer="huge"))


def status() -> bytes:
    return b"".join(line("layer", name=str(n)) for n in range(64)) + line("status") * 1000


FLOODS: dict[str, Callable[[], bytes]] = {
    "frames": frames, "small requests": small_requests, "256 KiB lines": long_lines,
    "huge layers": huge_layers, "status": status,
}


def pour(address: str, data: bytes) -> None:
    """Sends `data` over and over, as fast as it is taken, and discards the replies."""
    stream = harness.Client(address).socket
    stream.setblocking(False)
    view, sent = memoryview(data), 0
    deadline = time.monotonic() + MOST_FLOOD_SECONDS
    while time.monotonic() < deadline:
        readable, writable, _ = select.select([stream], [stream], [], 1)
        if readable and not stream.recv(1 << 18):
            return
        if writable:
            sent = (sent + stream.send(view[sent:])) % len(data)


@contextlib.contextmanager
def flooded(oledd: Oledd, data: bytes, lead: float) -> Iterator[None]:
    flooder = multiprocessing.Process(target=pour, args=(oledd.daemon.address, data))
    flooder.start()
    try:
        time.sleep(lead)
        yield
        if not flooder.is_alive():
            raise RuntimeError("the flood ended early")
    finally:
        flooder.terminate()
        flooder.join()


def probe(client: Any, count: int, chance: random.Random) -> list[tuple[int, int]]:
    """For each update, the nanoseconds until its reply, and until its last byte was out."""
    times = []
    for _ in range(count):
        time.sleep(chance.uniform(0, 0.01))
        request = line("text", text=str(chance.randrange(1000)), priority="alert", report=True)
        sent = time.monotonic_ns()
        client.send(request)
        client.reply()
        replied = time.monotonic_ns()
        times.append((replied - sent, client.event("presented")["time_ns"] - sent))
    return times


def percentile_99(times: list[int]) -> int:
    return sorted(times)[math.ceil(0.99 * len(times)) - 1]


def fairness(flood: Callable[[], bytes], scale: float) -> Result:
    """Quiet and flooded rounds alternate, so that the machine's noise hits both alike."""
    count, chance, data = math.ceil(PROBES * scale), random.Random(1), flood()
    quiet, busy = [], []
    with Oledd("--scrub", "0", bus="virtual:spi") as oledd:
        for _ in range(math.ceil(ROUNDS * scale)):
            probe(oledd.client, 1, chance)
            quiet += probe(oledd.client, count, chance)
            with flooded(oledd, data, scale):
                busy += probe(oledd.client, count, chance)
    figures, holds = [], True
    for index, name in enumerate(("reply", "presented")):
        before, during = (percentile_99([pair[index] for pair in run]) for run in (quiet, busy))
        figures.append(f"{name} {during / 1e6:.2f} ms (quiet {before / 1e6:.2f})")
        holds &= during <= MOST_SLOWDOWN * before
    figures.append(f"slowest reply {max(reply for reply, _ in busy) / 1e6:.1f} ms")
    return Result("; ".join(figures), "", "twice the quiet figure", holds)


def visit(n: int) -> list[bytes]:
    """All that one client of the soak sends."""
    requests = [line("subscribe", events=["shown", "hidden"]), line("status"), b"{]\n",
                line("text", text=str(n), name=str(n % 8), keep=True, ttl=0.05),
                line("layer", name="tile", width=1 + n % 100, height=16, dx=10)]
    requests += [line("text", text=f"{n} {i}", report=i == 0) for i in range(15)]
    return requests + [harness.frame(bytes([i] * 8), 8, 8, flags=i % 4) for i in range(80)]


def soak(scale: float) -> Result:
    visits = itertools.cycle([visit(n) for n in range(200)])
    memory, descriptors, sent = [], [], 0
    with Oledd(bus="virtual:spi") as oledd:
        process = pathlib.Path(f"/proc/{oledd.pid}")
        for reading in range(1, SOAK_READINGS + 1):
            while sent < SOAK_MESSAGES * scale * reading / SOAK_READINGS:
                clients = [harness.Client(oledd.daemon.address) for _ in range(SOAK_CLIENTS)]
                for client, messages in zip(clients, visits):
                    client.send(b"".join(messages) + b'{"op":"unfini')
                    sent += len(messages)
                for client in clients[::2]:  # the others leave without reading
                    client.finish()
                for client in clients:
                    client.close()
            deadline = time.monotonic() + harness.TIMEOUT
            while len(oledd.client.ok("status")["clients"]) > 1 and time.monotonic() < deadline:
                time.sleep(0.01)
            memory.append(1024 * status_field(process / "status", "VmRSS"))
            descriptors.append(len(os.listdir(process / "fd")))
    return Result(", ".join(f"{size / 1e6:.2f}" for size in memory) + " MB; "
                  + ", ".join(map(str, descriptors)) + " descriptors", "",
                  "flat (memory within 5%)",
                  max(memory) <= MOST_SOAK_GROWTH * memory[0] and len(set(descriptors)) == 1)
