# SPDX-License-Identifier: GPL-2.0-only
"""Colours and options as people type them, and their text in messages."""

import colorsys
import json
import random
import re
from pathlib import Path

import pytest

import native
from board import host
from board.strip import BLACK, BLUE, GREEN, RED, WHITE

ORANGE = (255, 136, 0)
ASCII, LINE, LINES = "012"


def user(*words):
    result = native.run(
        native.program(Path(__file__).with_name("text_user.c")), *words)
    assert (result.status, result.err) == (0, "")
    return result.out


def color_of(*words):
    return tuple(map(int, user(*words).split()[:3]))


def test_colours_as_people_type_them():
    for words, color in [
            (["fill", "red"], RED), (["FILL", "Green"], GREEN),
            (["fill", " BLUE\r"], BLUE), (["fill", "white", "\r"], WHITE),
            (["fill", "255", "136", "0"], ORANGE),
            (["fill", "1,", "2,", "3"], (1, 2, 3)),
            (["fill", "\ufeffcyan\u00a0"], (0, 255, 255)),
            (["fill", "Warm", "White"], (255, 160, 75)),
            (["fill", "warm-white"], (255, 160, 75)),
            (["fill", "(255,136,0)"], ORANGE),
            (["fill", "[1,", "2,", "3]"], (1, 2, 3)),
            (["fill", "#ff8800ff"], ORANGE), (["fill", "#fff0"], BLACK),
            (["fill", "#ff000080"], (128, 0, 0)),
            (["fill", "rgba(200, 100, 0, 0.5)"], (100, 50, 0)),
            (["fill", "coolwhite"], (216, 228, 255)),
            (["fill", "HSV: 300, 100%, 100%"], (255, 0, 255))]:
        assert color_of(*words) == color, words


def test_colours_as_the_web_writes_them():
    for text, color in [
            ("#f80", ORANGE), ("F80", ORANGE), ("rgb(1,2,3)", (1, 2, 3)),
            ("RGB( 1, 2, 3 )", (1, 2, 3)), ("rgb(4 5 6)", (4, 5, 6)),
            ("rgb(100%,0%,20%)", (255, 0, 51)),
            ("hsv(120,100,50)", (0, 128, 0)), ("hsl(240deg,100%,50%)", BLUE),
            ("red 50%", (128, 0, 0)), ("255 136 0 25%", (64, 34, 0)),
            ("Rebecca Purple", (102, 51, 153)), ("#ffff88880000", ORANGE)]:
        for words in [text], text.split():
            assert color_of("fill", *words) == color, words


def test_hsv_agrees_with_python():
    for h, s, v in [(0, 100, 100), (360, 100, 100), (20, 100, 100),
                    (100, 75, 40), (170.5, 33, 91), (200, 100, 51),
                    (275, 60, 100), (340, 99.5, 7), (77, 0, 20)]:
        exact = colorsys.hsv_to_rgb(h / 360, s / 100, v / 100)
        assert color_of("fill", f"hsv:{h},{s},{v}") == pytest.approx(
            [255 * value for value in exact], abs=0.51)


def test_a_white_lies_on_the_locus_of_a_black_body():
    # CIE 1931 chromaticities, and the way back from sRGB
    for text, x, y in [("2000K", 0.5267, 0.4133), ("2700k", 0.4599, 0.4106),
                       ("6500 K", 0.3135, 0.3237), ("10000K", 0.2807, 0.2884)]:
        color = color_of("fill", text)
        light = [((value / 255 + 0.055) / 1.055) ** 2.4 for value in color]
        xyz = [sum(a * b for a, b in zip(row, light)) for row in [
            (0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722),
            (0.0193, 0.1192, 0.9505)]]
        assert max(color) == 255
        assert (xyz[0] / sum(xyz), xyz[1] / sum(xyz)) == pytest.approx(
            (x, y), abs=0.002), text


def test_names_have_the_values_of_css_unless_they_are_for_leds():
    host.install("python3-pil")
    names = json.loads(host.run(
        "/usr/bin/python3", "-c", "import json, PIL.ImageColor as c\n"
        "print(json.dumps(c.colormap))"))
    names.update(
        gray="#404040", grey="#404040", orange="#ff6000", gold="#ffb000",
        lime="#80ff00", green="#00ff00", turquoise="#00ffa0",
        indigo="#3000ff", violet="#8000ff", pink="#ff4080")
    assert {name: "#" + bytes(color_of("fill", name)).hex()
            for name in names} == names


def test_a_bad_colour_names_the_forms(refused):
    for text in ("", "reddish", "ff880", "ff88000", "#ff88zz", "256,0,0",
                 "1,2", "1,2,3,4", "1,,2,3", "1,-2,3", "4294967296,0,0",
                 "hsv:361,0,0", "hsv:0,255,255", "hsv:nan,1,1", "hsv:0,1",
                 "255", "rgb(1,2,3", "rgb(1,2,300)", "999K", "red 101%",
                 "(1,2,3", "(1,2,3,4)", "0x00ff8800"):
        message = refused(2, "fill", text)
        assert text in message
        assert all(form in message for form in ("ff8800", "hsv:", "orange"))


@pytest.mark.parametrize("words, seconds, pixels", [
    (["-t2"], 2, ""), (["-wt", "250ms"], 0.25, ""), (["--"], -1, ""),
    (["--TIME=1:30\r"], 90, ""), (["--time", "1", "h", "30", "min"], 5400, ""),
    (["--pi", "0,", "2"], -1, "0, 2"), (["--pix=Left", "--wa"], -1, "Left"),
    (["--p", "1", "--s", "1", "--r", "--col", "never"], -1, "")])
def test_the_ways_to_write_an_option(words, seconds, pixels):
    *color, time, chosen = user("fade", *words, "red").splitlines()
    assert (color, float(time), chosen) == (["255", "0", "0"], seconds, pixels)


@pytest.mark.parametrize("word, cause", [
    ("--password=secret", "'--password'"), ("-psecret", "'-p'"),
    ("--json=secret", "takes no argument"), ("--file:secret", "two words"),
    ("--f=secret", "ambiguous"), ("--=secret", "'--'"), ("--ref", "'--ref'")])
def test_a_wrong_option_is_named_without_its_value(refused, word, cause):
    message = refused(2, "info", word)
    assert cause in message and "secret" not in message


def spelled(data):
    """Python's decoder says what is UTF-8."""
    return re.sub(
        "[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]",
        lambda bad: "".join(f"\\x{byte:02x}" for byte in bad[0].encode()),
        data.decode(errors="backslashreplace"))


def test_no_text_in_a_message_can_steer_the_terminal(refused, seed):
    pieces = [*(bytes([byte]) for byte in range(1, 256)),
              *[text.encode() for text in "\u00fc\u706f\U0001f4a1"] * 50,
              *[b"\xc2\x9b", b"\xe2\x80\xae", b"\xc0\x9b", b"\xed\xa0\x80",
                b"\xf4\x90\x80\x80", b"\xf8\x90\x80\x80", b"\xe0\x80\x9b"] * 9]
    word = b"<%b>" % b"".join(random.Random(seed).choices(pieces, k=20000))
    assert f"'{spelled(word)}'" in refused(2, word)


@pytest.mark.parametrize("keep, room, copy", [
    (LINES, 99, "\u00fc\n\\x1b"), (LINE, 99, "\u00fc\\x0a\\x1b"),
    (ASCII, 99, r"\xc3\xbc\x0a\x1b"), (LINES, 8, "\u00fc\n\\x1b"),
    (LINES, 7, "\u00fc\n"), (LINES, 2, "")])
def test_a_printable_copy(keep, room, copy):
    assert user(keep, str(room), "\u00fc\n\x1b") == copy
