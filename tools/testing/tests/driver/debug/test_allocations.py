# SPDX-License-Identifier: GPL-2.0-only
"""Every allocation fails once. Needs the debug kernel."""

import errno
import functools

import pytest

from board.strip import BLACK, DRIVER, RED
from board.tree import POWER_PIN, Node
from support import failures, on

EVERYTHING = Node(6, {"apa,matrix-width": 3, "apa,matrix-height": 2,
                      "apa,serpentine": True, "apa,class-leds": 0,
                      "retain-state-shutdown": True},
                  children=[{"reg": 2, "default-state": "on"},
                            {"reg": 0, "apa,pixel-count": 2}], supply=True)


@pytest.fixture
def failing(board, kernel):
    if kernel.name != "debug":
        pytest.skip("stock kernels have no fault injection")
    return functools.partial(failures, board)


@on(EVERYTHING)
def test_probe(strip, board, failing):
    strip.set(fill="000000")
    strip.unbind()
    refused = 0
    for error in failing(f"{DRIVER}/bind {strip.device}"):
        if not error:
            # The kernel can do without some, such as those of a uevent.
            strip.set(fill="ff0000")
            strip.expect([RED] * 6)
            strip.set(fill="000000")
            strip.unbind()
        refused += error != 0
        assert not board.list("/sys/class/leds/apa102* /dev/apa102* "
                              "/sys/class/misc/apa102*")
        assert strip.colors() == [BLACK] * 6
        assert dict(board.pins())[POWER_PIN] == 0
        board.forget_log()
    assert refused > 30 and not error


@on(EVERYTHING)
def test_open_and_read(strip, failing):
    errors = list(failing(strip.dev))
    assert errors.count(errno.ENOMEM) >= 4 and errors[-1] == 0
    assert set(errors) <= {0, errno.ENOMEM, errno.EFAULT}


@on(EVERYTHING)
def test_taking_a_layer(strip, failing):
    errors = []
    for error in failing(f"{strip.dev} layer"):
        errors.append(error)
        assert strip.get("layers") == ""
        strip.set(fill="ff0000")
        strip.sync()
        assert strip.colors() == [RED] * 6
    # The allocator's own allocations come and go, so a sweep can skip one.
    assert errors.count(errno.ENOMEM) >= 2 and errors[-1] == 0
    assert set(errors) <= {0, errno.ENOMEM, errno.EFAULT}
