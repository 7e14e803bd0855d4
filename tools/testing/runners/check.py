# SPDX-License-Identifier: GPL-2.0-only
"""make check: like make test, but only for the tests that need no board."""

import sys

from . import test


def main() -> None:
    arguments = test.pytest_arguments(sys.argv[1:] or ["-nauto"], ["native"])
    test.pytest([*arguments, "--native"])
