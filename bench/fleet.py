"""One publish to a fleet: a real mosquitto, and a bridge and a daemon for each virtual panel."""

import contextlib
import math
import statistics
import time
from typing import Any

from bench.drivers import cpu_clock_of, stop_quietly
from bench.table import Result
from tests.e2e import harness, mqtt

PANELS, PUBLISHES = 100, 30
MOST_SECONDS = 1


def join(stack: contextlib.ExitStack, broker: Any, name: str) -> None:
    daemon = harness.Daemon("--bus", "virtual:spi", "--size", "128x64", "--scrub", "0")
    stack.callback(stop_quietly, daemon)
    stack.enter_context(mqtt.Bridge(broker.address, daemon.address, name))


def publish(peer: Any, names: list[str], id: int) -> int:
    """The nanoseconds until the last byte was out to the last panel."""
    sent = time.monotonic_ns()
    peer.publish("oledd/all/request", {"op": "text", "text": str(id), "report": True, "id": id})
    reports = [peer.take(f"oledd/{name}/reply", lambda answer: "event" in answer)
               for name in names]
    if any((report["event"], report["id"]) != ("presented", id) for report in reports):
        raise RuntimeError(f"not every panel showed it: {reports}")
    return int(max(report["time_ns"] for report in reports)) - sent


def fan_out(scale: float) -> Result:
    names = [f"panel{n}" for n in range(math.ceil(PANELS * scale))]
    if not mqtt.MOSQUITTO:
        return Result("not run: mosquitto is not installed", "", "", False)
    with contextlib.ExitStack() as stack:
        broker = stack.enter_context(mqtt.Broker(persistent=False))
        peer = broker.connect()
        peer.subscribe("oledd/+/status")
        peer.subscribe("oledd/+/reply")
        for name in names:
            join(stack, broker, name)
            peer.take(f"oledd/{name}/status", lambda status: status["state"] == "online")
        publish(peer, names, 0)
        clock, times = cpu_clock_of(broker.server.process.pid), []
        before = time.clock_gettime_ns(clock)
        for n in range(math.ceil(PUBLISHES * scale)):
            time.sleep(0.1)
            times.append(publish(peer, names, n + 1))
        broker_us = (time.clock_gettime_ns(clock) - before) / 1000 / len(times) / len(names)
    return Result(f"{statistics.median(times) / 1e6:.0f} ms (slowest {max(times) / 1e6:.0f}); "
                  f"{broker_us:.0f} µs of the broker's CPU a panel", "",
                  f"all within {MOST_SECONDS} s", max(times) <= MOST_SECONDS * 1e9)
