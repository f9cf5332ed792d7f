"""Runs an unmodified luma.oled script against the daemon."""

import argparse
import os
import runpy
import sys

import luma.core.error

from ..errors import Error
from . import _standins

PROGRAM = "python3 -m oledd.luma"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog=PROGRAM, usage="%(prog)s [OPTION]... SCRIPT [ARGUMENT]...", allow_abbrev=False,
        description="Runs a luma.oled script on a screen of its own, on the panel of oledd.")
    add = parser.add_argument
    add("--connect", metavar="ADDRESS", help="the daemon, in place of $OLEDD_ADDRESS")
    add("--token-file", metavar="FILE", help="the token for a tcp: or tls: address")
    add("--ca-file", metavar="FILE", help="the certificates that a tls: address is checked with")
    add("--name", help="the name of the script's layer")
    add("--priority", choices=("background", "normal", "alert"), help="the screen's priority")
    add("--dwell", metavar="SECONDS", type=float, help="the length of the screen's turn")
    add("--panel-size", action="store_true",
        help="give the device the panel's size, whatever the script asks for")
    add("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.command[:1] == ["--"]:
        del options.command[0]
    if not options.command:
        parser.error("name a script")
    if not os.path.exists(options.command[0]):
        parser.error(f"there is no file {options.command[0]!r}")
    return options


def main() -> None:
    options = parse_arguments()
    if options.connect:
        os.environ["OLEDD_ADDRESS"] = options.connect
    if options.token_file:
        os.environ["OLEDD_TOKEN_FILE"] = os.path.abspath(options.token_file)
        os.environ.pop("OLEDD_TOKEN", None)
    if options.ca_file:
        os.environ["OLEDD_CA_FILE"] = os.path.abspath(options.ca_file)
    layer = {field: getattr(options, field) for field in ("name", "priority", "dwell")
             if getattr(options, field) is not None}
    try:
        _standins.install(layer, options.panel_size)
    except ModuleNotFoundError as error:
        sys.exit(f"{PROGRAM}: {error}; Debian has it in python3-luma.oled")

    script = os.path.abspath(options.command[0])
    sys.argv = [script, *options.command[1:]]
    if sys.path[0] == os.getcwd():  # -m put it there
        del sys.path[0]
    sys.path.insert(0, os.path.dirname(os.path.realpath(script)))
    try:
        runpy.run_path(script, run_name="__main__")
    except luma.core.error.Error as error:
        if not isinstance(error.__cause__, Error):
            raise
        sys.exit(f"{PROGRAM}: {error}")


if __name__ == "__main__":
    main()
