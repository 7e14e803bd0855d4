# SPDX-License-Identifier: GPL-2.0-only
"""The HD108's model agrees with what is published of it, and can fail."""

import random

import pytest

from board.chips import HD108Chain, Light

START, WHITE = bytes(16), b"\xff" * 8
LIT, DARK = Light(65535, 65535, 65535, 31), Light()


@pytest.fixture(params=[HD108Chain.clock, HD108Chain.feed],
                ids=["clock", "feed"])
def after(request):
    def after(data, length):
        chain = HD108Chain(length)
        request.param(chain, data)
        return chain
    return after


def test_a_word_is_a_one_three_gains_red_green_blue(after):
    head = int("1" "00011" "10001" "00101", 2).to_bytes(2, "big")
    chain = after(START + head + bytes.fromhex("0102 0304 0506"), 1)
    assert chain.lights() == [Light(0x0102, 0x0304, 0x0506, 17)]
    assert chain.gains() == [(3, 17, 5)]


@pytest.mark.parametrize("start, light", [
    (bytes(8), DARK), (b"\x01" + bytes(15), DARK), (START, LIT)])
def test_nothing_happens_without_128_zeros(after, start, light):
    assert after(start + WHITE + bytes(1), 1).lights() == [light]


@pytest.mark.parametrize("length, last", [(9, LIT), (10, DARK)])
def test_each_further_chip_needs_one_more_clock(after, length, last):
    assert after(START + WHITE * length + bytes(1), length).lights() == \
        [LIT] * (length - 1) + [last]


def test_a_tail_of_ones_lights_the_pixel_past_the_update(after):
    def third(tail):
        return after((START + WHITE * 2 + tail) * 2, 3).lights()[2]

    assert third(b"\xff" * 8) == LIT
    assert third(bytes(8)) == DARK


@pytest.mark.parametrize("head, light", [
    ("8000", LIT), ("8400", Light(level=1))])
def test_black_needs_a_gain(after, head, light):
    black = bytes.fromhex(head) + bytes(6)
    data = START + WHITE + START + black + WHITE + bytes(1)
    assert after(data, 2).lights() == [light, LIT]


def test_the_fast_path_equals_the_clocked_one(seed):
    rng = random.Random(seed)
    clocked, fed = HD108Chain(5), HD108Chain(5)
    shown = set()
    for _ in range(300):
        whole = START + b"".join(b"\x84" + rng.randbytes(7)
                                 for _ in range(rng.randint(1, 6)))
        data = rng.choice([whole, whole[:rng.randrange(len(whole))],
                           bytes(rng.randrange(18)), rng.randbytes(3)])
        clocked.clock(data)
        fed.feed(data)
        assert fed.lights() == clocked.lights()
        shown.add(fed.lights()[-1])
    assert len(shown) > 10
