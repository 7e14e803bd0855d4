# SPDX-License-Identifier: GPL-2.0-only
"""run.py PROGRAM [ARGUMENT...]: start a program with the harness on its path.

The Makefile and .ci/run start everything in this folder through here.
"""

import importlib
import sys
from pathlib import Path

PROGRAMS = {"bench": "bench.main", "bench-spidev": "bench.spidev",
            "bench-class-leds": "bench.class_leds", "bench-mqtt": "bench.mqtt",
            "bench-python": "bench.python",
            "calls": "lint.calls", "check": "runners.check",
            "ci": "runners.ci", "demo": "demo.main", "effects": "demo.effects",
            "kunit": "runners.kunit", "lint": "lint.main",
            "test": "runners.test"}


def start(program: str) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(Path(__file__).resolve().with_name("harness")))
    from board import host
    host.main(importlib.import_module(PROGRAMS[program]).main)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in PROGRAMS:
        sys.exit(f"usage: run.py {'|'.join(PROGRAMS)} [ARGUMENT...]")
    start(sys.argv.pop(1))
