"""A made-up machine in a folder, and an oledd-status that reads it one step at a time."""

import errno
import os
import pathlib
import subprocess
import time

GIB = 2 ** 30
TIMEOUT = 30  # only ends a run that has already failed


class Machine:
    """Change the attributes, then let time pass. None stands for a source that is missing."""

    def __init__(self, root, **changes):
        self.root = pathlib.Path(root)
        self.host = "orchard"
        self.addresses = ["eth0 192.0.2.117", "eth0 2001:db8::117"]
        self.cpu, self.load, self.memory, self.celsius = 23, 0.84, 41, 52
        self.disks = {"/": 68}
        self.down, self.up = 1.2 * 2 ** 20, 86 * 2 ** 10
        self.failed = []
        vars(self).update(changes)
        self.uptime = self._busy = self._received = self._sent = 0
        self.pass_time(12 * 86400 + 4 * 3600)

    def pass_time(self, seconds):
        """Writes every file but the uptime."""
        self.uptime += seconds
        self._busy += round(self.cpu * seconds)
        self._received += round(self.down * seconds)
        self._sent += round(self.up * seconds)
        files = {
            "proc/sys/kernel/hostname": self.host,
            "proc/stat": f"cpu  {self._busy} 0 0 {self.uptime * 100 - self._busy} 0 0 0 0 0 0",
            "proc/loadavg": f"{self.load} 0.50 0.40 1/200 4000",
            "proc/meminfo": f"MemTotal: 3900000 kB\nMemAvailable: {39000 * (100 - self.memory)} kB",
            "proc/net/dev": f"  eth0: {self._received} 0 0 0 0 0 0 0 {self._sent} 0 0 0 0 0 0 0",
            "sys/class/thermal/thermal_zone0/temp": self.celsius and str(self.celsius * 1000),
            "addresses": "\n".join(self.addresses),
            "disks": "\n".join(f"{path} {58 * GIB * percent // 100} {58 * GIB}"
                               for path, percent in self.disks.items()),
            "failed-units": None if self.failed is None else "\n".join(self.failed),
        }
        for name, text in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if text is None:
                path.unlink(missing_ok=True)
            else:
                path.write_text(text + "\n", errors="surrogateescape")


class Status:
    """The program starts a reading with the uptime, so a FIFO in its place holds it in step."""

    def __init__(self, program, address, machine, *arguments, **popen):
        self.machine, self._uptime = machine, machine.root / "proc/uptime"
        os.mkfifo(self._uptime)
        self.process = subprocess.Popen(
            [program, "--config", os.devnull, "--connect", address, "--root", machine.root,
             "--interval", "10ms", *arguments], **popen)
        self._fifo = self._await_reader()
        self.step(0)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            self._release(lambda path: path.write_text(f"{self.machine.uptime} 0\n"))
            self.process.terminate()
            assert self.process.wait(TIMEOUT) == 0
        finally:
            self.process.kill()

    def _await_reader(self):
        deadline = time.monotonic() + TIMEOUT
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                return os.open(self._uptime, os.O_WRONLY | os.O_NONBLOCK)
            except OSError as error:
                if error.errno != errno.ENXIO:
                    raise
            time.sleep(0.002)
        self.process.kill()
        raise RuntimeError("oledd-status takes no readings")

    def _release(self, make_next):
        self._uptime.unlink()
        make_next(self._uptime)
        os.write(self._fifo, f"{self.machine.uptime} 0\n".encode())
        os.close(self._fifo)

    def step(self, seconds=2, **changes):
        """Returns once the program has taken one reading. With 0 seconds it only runs its loop."""
        vars(self.machine).update(changes)
        self.machine.pass_time(seconds)
        self._release(os.mkfifo)
        self._fifo = self._await_reader()

    def until(self, condition):
        """Lets the program run, with the machine's clock stopped, until `condition()` holds."""
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            self.step(0)
