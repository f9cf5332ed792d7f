"""Runs oledctl, and reads its terminal pictures back into lit pixels."""

import os
import subprocess

from harness import BUILD, TIMEOUT

OLEDCTL = BUILD / "clients" / "oledctl" / "oledctl"
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


def oledctl(address, *arguments, input=b"", status=0):
    done = subprocess.run([OLEDCTL, *arguments], input=input, capture_output=True,
                          env={**os.environ, "OLEDD_ADDRESS": address}, timeout=TIMEOUT)
    assert done.returncode == status, done.stderr
    assert bool(done.stderr) == bool(status)
    return done


def read_picture(text):
    lit = set()
    rows = [row[1:-1] for row in text.splitlines() if row.startswith("│")]
    for y, row in enumerate(rows):
        for x, character in enumerate(row):
            if character in " ▀▄█":
                lit |= {(x, 2 * y + half) for half in (0, 1) if " ▀▄█".index(character) >> half & 1}
            else:
                lit |= {(2 * x + dx, 4 * y + dy) for bit, (dx, dy) in enumerate(BRAILLE_DOTS)
                        if ord(character) - 0x2800 >> bit & 1}
    return lit
