# SPDX-License-Identifier: GPL-2.0-only
"""Which of the pictures that states have named can be asked for again."""

from pathlib import Path

import native


def kept(sightings):
    program = native.program(Path(__file__).with_name("album_user.c"),
                             "apa102-mqtt")
    lines = "".join(f"{name} {pixels} {seconds}\n"
                    for name, pixels, seconds in sightings)
    return [int(name) for name in native.run(program, stdin=lines).out.split()]


def test_the_latest_64_are_kept():
    assert kept((name, 8, 10 * name + seconds) for name in range(100)
                for seconds in (0, 5)) == list(range(36, 100))


def test_an_animation_does_not_push_out_a_picture_that_lasted():
    names = kept([(0, 8, 0), (0, 8, 5),
                  *((name, 8, 5 + name) for name in range(1, 1000))])
    assert names == [0, *range(937, 1000)]


def test_the_longest_strip_keeps_only_its_latest():
    assert kept((name, 65535, name) for name in range(5)) == [4]
