# SPDX-License-Identifier: GPL-2.0-only
"""The library's effects do what the manual says, on stages of any size."""

import math

import pytest

from effects import FULL, NAMES, draw

BLACK, WHITE = (0, 0, 0), (FULL, FULL, FULL)
SIZES = (1, 1), (3, 1), (12, 1), (1000, 1), (2, 2), (16, 16), (32, 8), (1, 8)
CYCLES = {"breathe": 4, "blink": 1, "spin": 1.5, "scan": 3, "rainbow": 5}


def lightness(value, gamma=1):
    """CIE 1976 L*, from 0 to 100."""
    light = (value / FULL) ** gamma
    return 116 * light ** (1 / 3) - 16 if light > 0.008856 else 903.3 * light


def brightest(frame):
    return max(range(len(frame)), key=lambda index: max(frame[index]))


def film(name, *size, step=0.1, count=40, **options):
    return [draw(name, moment * step, *size, **options)
            for moment in range(count)]


@pytest.mark.parametrize("name", NAMES)
def test_it_moves_and_gets_bright_on_any_stage(name):
    for size in SIZES:
        frames = film(name, *size)
        assert len({tuple(frame) for frame in frames}) > 1, size
        assert max(max(map(max, frame)) for frame in frames) > 0.9 * FULL, size


@pytest.mark.parametrize("name", NAMES)
def test_it_depends_on_the_time_alone(name):
    # A negative speed gives negative times, and a lamp may run for years.
    for seconds in 0.7, -0.7, 1e10:
        first = draw(name, seconds, 60)
        draw(name, 33, 7, 5)
        assert draw(name, seconds, 60) == first
        assert any(draw(name, seconds + later, 60) != first
                   for later in (0.25, 0.5))


@pytest.mark.parametrize("name, seconds", CYCLES.items())
def test_a_cycle_is_as_long_on_any_stage(name, seconds):
    def near(a, b):
        return all(math.dist(*pair) < 3 for pair in zip(a, b))

    for size in (3, 1), (1000, 1), (8, 8):
        first = draw(name, 0.1, *size)
        assert near(first, draw(name, 0.1 + seconds, *size))
        assert not near(first, draw(name, 0.1 + seconds / 2, *size))


@pytest.mark.parametrize("name", ["breathe", "spin", "scan", "twinkle"])
@pytest.mark.parametrize("gamma", [1, 2.2])
def test_it_keeps_its_hue_and_does_not_jump(name, gamma):
    frames = film(name, 3, step=0.01, count=400, gamma=gamma,
                  color=(FULL, FULL // 2, 0))
    for pixel in zip(*frames):
        assert all(abs(red / 2 - green) <= 1 and not blue
                   for red, green, blue in pixel)
        steps = [lightness(red, gamma) for red, _, _ in pixel]
        assert max(abs(a - b) for a, b in zip(steps, steps[1:])) < 5
        assert any(red % 257 for red, _, _ in pixel), "only 8 bits"


@pytest.mark.parametrize("gamma", [1, 2.2])
def test_a_breath_looks_half_as_bright_halfway(gamma):
    assert [lightness(draw("breathe", seconds, 1, gamma=gamma)[0][0], gamma)
            for seconds in range(4)] == pytest.approx([0, 50, 100, 50],
                                                      abs=0.1)


def test_blink_begins_lit():
    assert [draw("blink", seconds, 2) for seconds in (0, 0.49, 0.51, 0.99)] \
        == [[WHITE] * 2] * 2 + [[BLACK] * 2] * 2


@pytest.mark.parametrize("length", [3, 12, 1000])
def test_spin_and_scan_reach_each_end(length):
    assert [brightest(draw("spin", 1.5 * at / length, length))
            for at in (0, 1, length - 1)] == [0, 1, length - 1]
    assert [brightest(draw("scan", seconds, length))
            for seconds in (0, 1.5)] == [0, length - 1]
    assert draw("scan", 0, length)[-1] == BLACK


def test_on_a_panel_spin_turns_clockwise_and_scan_is_upright():
    for quarter, (x, y) in enumerate([(2, 0), (4, 2), (2, 4), (0, 2)]):
        frame = draw("spin", 1.5 * quarter / 4, 5, 5)
        assert frame[5 * y + x] == WHITE
        assert frame[5 * (4 - y) + 4 - x] == BLACK
    frame = draw("scan", 0.5, 8, 3)
    assert frame[:8] == frame[8:16] == frame[16:] != [BLACK] * 8


def test_twinkle_lights_some_pixels_and_in_time_each():
    frames = film("twinkle", 200, count=90)
    assert all(40 < 200 - frame.count(BLACK) < 120 for frame in frames)
    assert all(max(pixel)[0] > 0.9 * FULL for pixel in zip(*frames))


def test_fire_is_hottest_at_its_foot_and_never_goes_out():
    for frame in film("fire", 8, 16):
        assert sum(map(sum, frame[-8:])) > 2 * sum(map(sum, frame[:8]))
        assert all(red >= green and not blue for red, green, blue in frame)
    assert all(frame[0] > frame[-1] for frame in film("fire", 1000))
    assert all(BLACK not in frame for frame in film("fire", 3, count=400))
    assert {color[:2] for color in draw("fire", 1, 9, color=(0, 0, FULL))} \
        == {(0, 0)}


@pytest.mark.parametrize("name", ["spin", "scan", "fire"])
def test_some_pixels_are_a_stage_of_their_own(name):
    for size, pixels, alone in (
            ((20, 1), [2, 3, 4, 10, 11, 19], (6, 1)),
            ((5, 4), [1, 6, 11, 16], (4, 1)),
            ((5, 4), [6, 7, 8, 11, 12, 13], (3, 2))):
        frame = draw(name, 0.4, *size, pixels=pixels)
        assert [frame[index] for index in pixels] == draw(name, 0.4, *alone)
        assert {color for index, color in enumerate(frame)
                if index not in pixels} == {BLACK}


@pytest.mark.parametrize("name", NAMES)
def test_the_pixels_that_follow_a_panel_take_part(name):
    frames = film(name, 3, 2, following=8)
    assert [frame[:6] for frame in frames] == film(name, 3, 2)
    assert all(len({frame[i] for frame in frames}) > 1 for i in range(6, 11))
    if name not in ("rainbow", "twinkle"):
        assert [frame[6:] for frame in frames] == film(name, 8)
    assert film(name, 3, 1, following=8) == film(name, 11)
