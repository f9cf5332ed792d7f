"""luma.oled in a process of its own, which imports nothing that its users would not.

Shows each raw picture on standard input, then prints the CPU nanoseconds that display() took, the
time at which it returned, and the SPI bytes so far.
"""

import sys
import time

from luma.core.interface.serial import i2c
from luma.oled.device import ssd1306, ssd1331
from PIL import Image


class CountingSpi:
    count = 0

    def command(self, *command: int) -> None:
        self.count += len(command)

    def data(self, data: list[int]) -> None:
        self.count += len(data)

    def cleanup(self) -> None:
        pass


def main() -> None:
    spi = CountingSpi()
    device = ssd1331(spi) if sys.argv[1] == "ssd1331" else ssd1306(i2c(port="/dev/null"))
    length = len(Image.new(device.mode, device.size).tobytes())
    while pixels := sys.stdin.buffer.read(length):
        image = Image.frombytes(device.mode, device.size, pixels)
        before = time.process_time_ns()
        device.display(image)
        print(time.process_time_ns() - before, time.monotonic_ns(), spi.count, flush=True)


if __name__ == "__main__":
    main()
