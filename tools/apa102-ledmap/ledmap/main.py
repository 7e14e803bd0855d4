# SPDX-License-Identifier: GPL-2.0-only
"""Turn a map from WLED, Pixelblaze or xLights into an APA102 strip's shape."""

import argparse
import os
import re
import signal
import sys
from pathlib import Path

from . import formats
from .overlay import compile_overlay, properties, save
from .shape import MAX_LEDS, PROGRAM, Options, Refusal


def count(text: str) -> int:
    if not re.fullmatch(r"\s*\+?\d{1,9}\s*", text) or \
            not 1 <= int(text) <= MAX_LEDS:
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a number from 1 to {MAX_LEDS}")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog=PROGRAM, description=__doc__)
    parser.add_argument("file", metavar="FILE",
                        help="a ledmap.json, a gap file, a list of "
                        "coordinates or an .xmodel; - is standard input")
    parser.add_argument("--leds", metavar="N", type=count, action="append",
                        help="LEDs in the chain (default: as far as the map "
                        "reaches)")
    for side in "width", "height":
        parser.add_argument(f"--{side}", metavar="N", type=count,
                            action="append",
                            help=f"the picture's {side} in pixels")
    parser.add_argument("--serpentine", action="store_true",
                        help="in a gap file, every second row is wired from "
                        "right to left")
    parser.add_argument("--overlay", metavar="OUT.dtbo", type=Path,
                        action="append",
                        help="write a Raspberry Pi overlay instead of "
                        "printing the properties")
    parser.add_argument("--mainline", action="store_true",
                        help="fit the overlay to mainline Linux's device "
                        "trees, which plain Debian boots")
    arguments = parser.parse_args()
    for option in "leds", "width", "height", "overlay":
        values = set(getattr(arguments, option) or [None])
        if len(values) > 1:
            parser.error(f"--{option} is repeated with different values")
        setattr(arguments, option, values.pop())
    if arguments.mainline and not arguments.overlay:
        parser.error("--mainline needs --overlay")
    return arguments


def main(overlay_source: Path) -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    arguments = parse_arguments()
    options = Options(arguments.leds or 0, arguments.width or 0,
                      arguments.height or 0, arguments.serpentine)

    subject = arguments.file
    try:
        shape = formats.read(arguments.file, options)
        subject = arguments.overlay or "standard output"
        if not arguments.overlay:
            with open(1, "w") as output:
                output.write(properties(shape))
        elif os.path.realpath(subject) == os.path.realpath(arguments.file):
            raise Refusal("is the map itself")
        else:
            save(arguments.overlay, compile_overlay(shape, arguments.mainline,
                                                    overlay_source))
    except Refusal as refusal:
        sys.exit(f"{PROGRAM}: {subject}: {refusal}")
    except OSError as error:
        sys.exit(f"{PROGRAM}: {error.filename or subject}: {error.strerror}")
