"""Two network namespaces that have no way out but to each other. Needs root."""

import contextlib
import ctypes
import os
import subprocess

CLONE_NEWNET = 0x40000000
LIBC = ctypes.CDLL(None, use_errno=True)


def must(result):
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def present_namespace():
    return open("/proc/thread-self/ns/net", "rb")


@contextlib.contextmanager
def coming_back():
    with present_namespace() as before:
        try:
            yield
        finally:
            must(LIBC.setns(before.fileno(), CLONE_NEWNET))


class Host:
    def __init__(self, address):
        self.address = address
        with coming_back():
            must(LIBC.unshare(CLONE_NEWNET))
            self.namespace = present_namespace()

    @contextlib.contextmanager
    def entered(self):
        """The sockets, threads and processes that are made within stay on this host."""
        with coming_back():
            must(LIBC.setns(self.namespace.fileno(), CLONE_NEWNET))
            yield

    def run(self, *commands):
        with self.entered():
            for command in commands:
                subprocess.run(command.split(), check=True)


class Link:
    """The hosts `panel` and `remote`, and a veth pair between them."""

    def __init__(self):
        self.hosts = self.panel, self.remote = Host("192.0.2.1"), Host("192.0.2.2")
        far_end = f"/proc/{os.getpid()}/fd/{self.remote.namespace.fileno()}"
        self.panel.run(f"ip link add name wire type veth peer name wire netns {far_end}")
        for host in self.hosts:
            host.run(f"ip address add {host.address}/30 dev wire", "ip link set wire up",
                     "ip link set lo up")

    def close(self):
        for host in self.hosts:
            host.namespace.close()

    def slow_down(self, bits_per_second):
        """Its queue is so deep that a sender who runs ahead is delayed, and loses nothing."""
        for host in self.hosts:
            host.run(f"tc qdisc add dev wire root tbf rate {bits_per_second} burst 1600 limit 1m")

    @contextlib.contextmanager
    def silenced(self):
        """Packets vanish on the way, and neither kernel is told."""
        for host in self.hosts:
            host.run("nft add table inet cut",
                     "nft add chain inet cut in { type filter hook input priority 0; }",
                     "nft add rule inet cut in iif wire drop")
        yield
        for host in self.hosts:
            host.run("nft delete table inet cut")

    @contextlib.contextmanager
    def unplugged(self):
        self.remote.run("ip link set wire down")
        yield
        self.remote.run("ip link set wire up")
