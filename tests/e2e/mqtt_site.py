"""A broker, a daemon and the bridge between them, each of which a test can restart."""

import contextlib
import itertools
import pathlib
import tempfile

import pytest

from harness import Daemon
from mqtt import MOSQUITTO, Bridge, Broker

needs_mosquitto = pytest.mark.skipif(not MOSQUITTO, reason="mosquitto is not installed")

OWN, STATUS, REPLY = "oledd/hall/request", "oledd/hall/status", "oledd/hall/reply"


class Site(contextlib.ExitStack):
    def __init__(self, **broker_options):
        super().__init__()
        self.folder = pathlib.Path(self.enter_context(tempfile.TemporaryDirectory(prefix="oledd-")))
        self.address = f"unix:{self.folder}/sock"
        self.broker = self.enter_context(Broker(**broker_options))
        self.ids = itertools.count(1000000)
        self.listen()

    def listen(self):
        self.peer = self.broker.connect()
        self.peer.subscribe(REPLY)
        self.peer.subscribe(STATUS)

    def start_daemon(self, *flags):
        self.daemon = self.enter_context(Daemon("--size", "128x64", "--listen", self.address,
                                                *flags))
        self.client = self.daemon.connect()

    def launch_bridge(self, *flags, broker=None, env=None):
        self.bridge = bridge = self.enter_context(
            Bridge(broker or self.broker.address, self.address, "hall", *flags, env=env))
        self.callback(lambda: print("".join(bridge.log)))

    def start_bridge(self, *flags, **options):
        self.launch_bridge("--group", "floor1", "--group", "east", *flags, **options)
        self.bridge.wait_for_log("connected to the broker")
        self.settle()

    def wait_until(self, state):
        return self.peer.take(STATUS, lambda status: status["state"] == state)

    def settle(self):
        """Returns, once all that was published has been carried out, the replies to it."""
        id, replies = next(self.ids), []
        self.peer.publish(OWN, {"op": "status", "id": id})
        while (reply := self.peer.take(REPLY)).get("id") != id:
            replies.append(reply)
        return replies

    def send(self, topic, payload, retain=False):
        self.peer.publish(topic, payload, retain)
        return self.settle()

    def retain(self, topic, payload):
        return self.send(topic, payload, retain=True)

    @contextlib.contextmanager
    def broker_down(self, kill=False):
        connections = "".join(self.bridge.log).count("connected to the broker")
        self.broker.stop(kill)
        yield
        self.broker.start()
        self.bridge.wait_for_log("connected to the broker", connections + 1)
        self.listen()

    def restart_broker(self, kill=False):
        with self.broker_down(kill):
            pass
        return self.settle()

    def stop_daemon(self):
        self.peer.sync()
        self.peer.inbox[STATUS].clear()
        self.daemon.stop()
        self.wait_until("offline")

    def restart_daemon(self, *flags):
        self.stop_daemon()
        self.start_daemon(*flags)
        self.settle()

    def reboot(self):
        assert self.bridge.stop() == 0
        self.daemon.stop()
        self.start_daemon()
        self.start_bridge()

    def picture(self):
        return self.client.screenshot()

    def layers(self):
        return {layer["name"]: layer for layer in self.client.ok("status")["layers"]}

    def setting(self, name):
        return self.client.ok("status")["panel"]["settings"][name]["value"]


@contextlib.contextmanager
def running(**broker_options):
    with Site(**broker_options) as site:
        site.start_daemon()
        site.start_bridge()
        yield site


def tile(name, x, y=0, **fields):
    """Lights 8x8 pixels."""
    return {"op": "draw", "name": name, "x": x, "y": y, "width": 8, "height": 8,
            "items": [{"type": "rect", "fill": True}], **fields}
