"""The rows, and how they are printed."""

import os
import pathlib
import platform
import re
import time
from typing import NamedTuple


class Result(NamedTuple):
    oledd: str
    luma: str
    target: str
    holds: bool


HEADINGS = ("Figure", "oledd", "luma.oled", "Target", "Holds")


def verdict(result: Result) -> str:
    return "yes" if result.holds else "NO"


def markdown_head() -> str:
    return f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|"


def markdown_row(name: str, result: Result) -> str:
    return f"| {name} | {result.oledd} | {result.luma} | {result.target} | {verdict(result)} |"


def plain_row(name: str, result: Result) -> str:
    figures = zip(HEADINGS[1:], (result.oledd, result.luma, result.target, verdict(result)))
    return "\n".join([name, *(f"    {label:10} {text}" for label, text in figures if text)])


def wakeup_us() -> float:
    """The CPU time that it costs just to sleep and wake: most of oledd's, in a virtual machine."""
    before = time.process_time()
    for _ in range(200):
        time.sleep(0.001)
    return (time.process_time() - before) / 200 * 1e6


def machine() -> str:
    model = re.search(r"^(?:model name|Model)\s*: (.*)", pathlib.Path("/proc/cpuinfo").read_text(),
                      re.MULTILINE)
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores; "
            f"{platform.freedesktop_os_release()['PRETTY_NAME']}; "
            f"a wake-up costs {wakeup_us():.0f} µs of CPU")
