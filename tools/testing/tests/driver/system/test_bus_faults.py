# SPDX-License-Identifier: GPL-2.0-only
"""A bus that fails, stalls, or takes little at a time."""

import errno
import os
import time

import pytest

from board.agent import until
from board.strip import BLACK, WHITE, rgb24
from board.tree import Node
from support import fails, noise, on, wire

FOUR = Node(4)
COLORS = noise(4)
FRAME = rgb24(COLORS)


@on(FOUR)
def test_fsync_fails_for_as_long_as_the_bus_does(strip):
    strip.bus(fail=10 ** 6)
    with strip.open() as file:
        file.write(FRAME)
        for _ in range(2):
            with fails(errno.EIO):
                file.fsync()
        strip.bus(fail=0)
        strip.expect(COLORS)


@on(FOUR)
def test_a_synchronous_write_reports_the_failure(strip):
    with strip.open(os.O_SYNC) as file:
        file.write(FRAME[:4])
        strip.bus(fail=1)
        with fails(errno.EIO):
            file.write(FRAME[4:8])
        file.write(FRAME[4:8])
        file.write(FRAME[8:])
    assert strip.colors() == COLORS


@on(FOUR)
def test_close_does_not_answer_for_the_next_writers_frame(strip):
    first, second = strip.open(), strip.open()
    strip.bus(stall=1, fail=1, **{"pass": 1})
    first.write(FRAME)
    second.write(FRAME)
    closing = first.start("close")
    time.sleep(0.1)
    strip.bus(stall=0)
    assert closing.result() == 0
    with fails(errno.EIO):
        second.close()


@on(FOUR)
def test_a_failure_between_two_own_updates_is_not_reported(strip):
    first, second = strip.open(), strip.open()
    strip.bus(stall=1, fail=1, **{"pass": 1})
    first.write(FRAME)
    second.write(FRAME)
    first.write(rgb24([WHITE]))
    closing = first.start("close")
    assert closing.blocks()
    strip.bus(stall=0)
    assert closing.result() == 0
    with fails(errno.EIO):
        second.close()


@on(FOUR)
def test_the_failure_of_others_is_not_reported(strip):
    with strip.open() as file:
        file.write(FRAME)
        strip.expect(COLORS)
        strip.bus(fail=10 ** 6)
        strip.set(fill="ffffff")
        until(lambda: strip.get("bus_errors") != "0", "the failure")
    assert strip.read() == rgb24([WHITE] * 4)


@on(FOUR)
def test_the_whole_chain_follows_a_failed_part(strip):
    strip.bus(fail=1)
    strip.set_led(0, brightness=255)
    strip.expect([WHITE])
    assert strip.updates()[-1] == wire([WHITE] + [BLACK] * 3)


@on(FOUR)
def test_resending_backs_off_to_a_second(strip, board):
    strip.bus(fail=10)
    strip.set(fill="ffffff")
    until(lambda: strip.get("frames_sent") == "2", "the recovery")
    starts = [transfer.start_ns / 1e6 for transfer in strip.transfers()]
    least = [10, 20, 40, 80, 160, 320, 640, 1000, 1000, 1000]
    gaps = [b - a for a, b in zip(starts, starts[1:])]
    assert all(gap > ms - 5 for gap, ms in zip(gaps, least, strict=True))
    # Without the cap this gap would be 5120 ms.
    assert gaps[-1] < 4000
    assert strip.get("bus_errors") == "10"
    assert strip.colors() == [WHITE] * 4


@on(FOUR)
def test_the_log_is_rate_limited(strip, board):
    strip.bus(fail=10 ** 6)
    with fails(errno.EIO):
        strip.write(FRAME * 100)
    assert int(strip.get("bus_errors")) >= 100
    assert sum("-ETIMEDOUT" in line for line in board.log()) <= 20


@on(FOUR)
def test_a_failing_bus_does_not_fail_the_probe(strip):
    strip.write(FRAME)
    strip.bus(fail=5)
    strip.unbind()
    strip.bind()
    strip.expect([])
    assert strip.get("bus_errors") == "2"


@on(FOUR)
def test_close_gives_up_but_the_data_is_sent(strip):
    strip.stall()
    with fails(errno.EIO):
        strip.write(FRAME)
    strip.bus(stall=0)
    strip.expect(COLORS)


@on(FOUR)
@pytest.mark.parametrize("call", ["fsync", "close"])
def test_a_signal_ends_the_wait(strip, call):
    strip.stall()
    file = strip.open()
    file.write(FRAME)
    waiting = file.start(call)
    waiting.interrupt()
    with fails(errno.EINTR):
        waiting.result()
    strip.bus(stall=0)
    strip.expect(COLORS)


@on(FOUR)
@pytest.mark.parametrize("script", [
    "exec cat /dev/zero", "printf abc; exec sleep 99", "printf abc; exit"])
def test_a_stalled_bus_keeps_no_process_alive(strip, board, script):
    strip.stall()
    board.sh(f"sh -c '{script}' > {strip.dev} & sleep 0.3\n"
             "kill -9 $! 2> /dev/null || true; wait", timeout=30)
    strip.bus(stall=0)
    strip.sync()
    assert len(strip.updates()) == 2


@on(Node(100, bus={"max-transfer-size": 63, "max-message-size": 200}),
    Node(100, bus={"max-message-size": 1}),
    Node(5000, {"apa,class-leds": 0}, bus={"max-transfer-size": 4097}),
    Node(5000, {"apa,class-leds": 0}, bus={"max-message-size": 17000}))
def test_limited_controllers_get_the_same_bytes(strip):
    strip.write(rgb24(noise(strip.length)))
    assert b"".join(strip.updates()) == wire(noise(strip.length))


@on(Node(30, bus={"max-message-size": 32}))
def test_a_failure_in_a_later_message(strip):
    strip.bus(**{"pass": 2, "fail": 1})
    with fails(errno.EIO):
        strip.write(rgb24(noise(30)))
    strip.expect(noise(30))


@on(Node(30, {"spi-max-frequency": 100000}, bus={"max-message-size": 16},
         spidev=True),
    Node(30, {"spi-max-frequency": 100000}, bus={"max-transfer-size": 16},
         spidev=True))
def test_other_traffic_never_lands_inside_an_update(strip, board):
    strip.bus(realtime=1)
    board.sh(f"dd if=/dev/zero of={strip.spidev} bs=8 > /dev/null 2>&1 &\n"
             "echo $! > /tmp/pid")
    try:
        until(strip.transfers, "the other device")
        for _ in range(20):
            strip.write(rgb24(noise(30)))
    finally:
        board.sh("kill $(cat /tmp/pid)")
    runs = [b""]
    for transfer in strip.transfers():
        if transfer.device:
            runs.append(b"")
        else:
            runs[-1] += transfer.data
    assert sum(map(bool, runs)) > 1
    assert {run.replace(wire(noise(30)), b"") for run in runs} == {b""}
