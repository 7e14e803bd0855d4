# SPDX-License-Identifier: GPL-2.0-only
"""make check: like make test, but only for the tests that need no board."""

import sys

from . import test


def main() -> None:
    # With no board to share, the tests of one file may go to several cores.
    words = sys.argv[1:] or ["-nauto", "--dist=load"]
    arguments = test.pytest_arguments(words, ["native"])
    test.pytest([*arguments, "--native"])
