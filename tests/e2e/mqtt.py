"""A real mosquitto on loopback, a plain MQTT 3.1.1 client for it, and oledd-mqtt."""

import collections
import contextlib
import json
import os
import pathlib
import pwd
import queue
import re
import shutil
import socket
import struct
import subprocess
import tempfile
import threading
import time

BRIDGE = pathlib.Path(os.environ.get("OLEDD_BUILD", "build")).resolve() / "clients/mqtt/oledd-mqtt"
MOSQUITTO = shutil.which("mosquitto", path=os.environ.get("PATH", "") + ":/usr/sbin")
TIMEOUT = 30  # only ends a test that has already failed


class Logged:
    """A process whose standard error can be waited for."""

    def __init__(self, *command, env=None):
        self.log, self._lines = [], queue.Queue()
        self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                        text=True, errors="replace",
                                        env={**os.environ, **(env or {})})
        self._reader = threading.Thread(target=self._read_log, daemon=True)
        self._reader.start()

    def _read_log(self):
        for text in self.process.stderr:
            self.log.append(text)
            self._lines.put(text)
        self._lines.put(None)

    def wait_for_log(self, pattern, times=1):
        deadline = time.monotonic() + TIMEOUT
        while len(re.findall(pattern, "".join(self.log))) < times:
            assert time.monotonic() < deadline, "".join(self.log)
            assert self._lines.get(timeout=TIMEOUT), "it ended:\n" + "".join(self.log)

    def stop(self, kill=False):
        """Returns the exit status."""
        self.process.kill() if kill else self.process.terminate()
        try:
            return self.process.wait(TIMEOUT)
        finally:
            self.process.kill()
            self._reader.join()
            self.process.stderr.close()


def string(text):
    return struct.pack(">H", len(text.encode())) + text.encode()


class Peer:
    """A client of the broker. What it has received waits in `inbox`, by topic."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), TIMEOUT)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.file = self.socket.makefile("rb")
        self.inbox = collections.defaultdict(collections.deque)
        self._send(0x10, string("MQTT") + b"\4\2\0\0" + string(""))
        assert self._receive() == 0x20

    def close(self):
        self.file.close()
        self.socket.close()

    def _send(self, kind, body):
        head, length = [kind], len(body)
        while length > 127:
            head.append(length & 127 | 128)
            length >>= 7
        self.socket.sendall(bytes([*head, length]) + body)

    def _receive(self):
        kind, length = self.file.read(1)[0] & 0xf0, 0
        for shift in (0, 7, 14, 21):
            byte = self.file.read(1)[0]
            length |= (byte & 127) << shift
            if byte < 128:
                break
        body = self.file.read(length)
        if kind == 0x30:
            end = 2 + int.from_bytes(body[:2], "big")
            self.inbox[body[2:end].decode()].append(json.loads(body[end:] or "null"))
        return kind

    def sync(self):
        """Returns once the broker has dealt with all that was sent."""
        self._send(0xc0, b"")
        while self._receive() != 0xd0:
            pass

    def subscribe(self, pattern):
        self._send(0x82, b"\0\1" + string(pattern) + b"\0")
        self.sync()

    def publish(self, topic, payload, retain=False):
        if isinstance(payload, dict):
            payload = json.dumps(payload)
        self._send(0x30 | retain,
                   string(topic) + (payload.encode() if isinstance(payload, str) else payload))

    def take(self, topic, passes=lambda message: True):
        """The next message on a topic that passes a test. Earlier ones are discarded."""
        while True:
            while not self.inbox[topic]:
                self._receive()
            if passes(message := self.inbox[topic].popleft()):
                return message


class Broker:
    """`port` is open to all. `guarded_port` is a second listener, set up by the `guard` lines."""

    def __init__(self, persistent=True, guard=()):
        self.cleanup = contextlib.ExitStack()
        self.folder = pathlib.Path(self.cleanup.enter_context(tempfile.TemporaryDirectory()))
        self.port, self.guarded_port = self._reserve_port(), self._reserve_port()
        self.address = f"tcp:127.0.0.1:{self.port}"
        (self.folder / "conf").write_text("\n".join([
            "per_listener_settings true", f"user {pwd.getpwuid(os.getuid()).pw_name}",
            f"persistence {str(persistent).lower()}", f"persistence_location {self.folder}/",
            "set_tcp_nodelay true", "max_queued_messages 10000",
            f"listener {self.port} 127.0.0.1", "allow_anonymous true",
            f"listener {self.guarded_port} 127.0.0.1", *guard, ""]))
        self.start()
        self.cleanup.callback(self.stop)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cleanup.close()

    def _reserve_port(self):
        """mosquitto can listen beside this socket, which keeps others off during a restart."""
        holder = self.cleanup.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]

    def start(self):
        self.server = Logged(MOSQUITTO, "-c", self.folder / "conf")
        self.server.wait_for_log("mosquitto version .* running")

    def stop(self, kill=False):
        self.server.stop(kill)

    def connect(self):
        return self.cleanup.enter_context(contextlib.closing(Peer(self.port)))


class Bridge(Logged):
    def __init__(self, broker, daemon, name, *flags, env=None):
        super().__init__(BRIDGE, "--config", os.devnull, "--broker", broker, "--connect", daemon,
                         "--name", name, *flags, env=env)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if not self.process.stderr.closed:
            assert self.stop() == 0, "".join(self.log)
