# SPDX-License-Identifier: GPL-2.0-only
"""Colours, lists, arrays and images as leds_apa102 turns them into bytes."""

import array
import io
import itertools
import re
import struct
import sys

import pytest

from board import host

host.install("python3-numpy", "python3-pil")
sys.path.append(str(host.TOP / "tools/python"))

import numpy  # noqa: E402
from PIL import Image  # noqa: E402

from leds_apa102 import _color_names, _colors, _pictures  # noqa: E402

R, G, B, K, W = "ff0000", "00ff00", "0000ff", "000000", "ffffff"
# A picture of 3x2 pixels in which all values differ
VALUES = numpy.arange(18).reshape(2, 3, 3) * 7


def shown(picture, width=3, height=2, format="rgb24"):
    return _pictures.to_frame(picture, width, height, format)


def colors(frame):
    return frame.hex(" ", 3).split()


@pytest.mark.parametrize("color", [
    (255, 136, 0), [255, 136, 0], 0xff8800, "#ff8800", " #FF8800\r\n", "#f80",
    "ff8800", "0xff8800", "255, 136, 0", b"\xff\x88\0", numpy.uint32(0xff8800),
    numpy.array([255, 136, 0]), tuple(numpy.uint8([255, 136, 0]))], ids=repr)
def test_a_colour(color):
    assert colors(_colors.to_bytes(color)) == ["ff8800"]
    assert colors(_pictures.to_pixels(color, 2, 1)) == ["ff8800"] * 2


@pytest.mark.parametrize("color", [
    (256, 0, 0), (-1, 0, 0), (1.0, 0.5, 0.0), (255, 0, 0, 0), (255, 0), (),
    tuple(numpy.float32([1, 0, 0])), tuple(numpy.int64([256, 0, 0])), True,
    None, 0.5, -1, 0x1000000, "", "255", "#ff880", "ff 88 0", "256,0,0",
    {1, 2, 3}, {1: 0, 2: 0, 3: 0}, ("1", "2", "3"), [(1, 2, 3)],
    itertools.repeat(1)], ids=repr)
def test_no_colour(color):
    with pytest.raises((TypeError, ValueError), match="colour"):
        _colors.to_bytes(color)


def test_the_names_are_those_of_the_tool():
    table = (host.TOP / "tools/lib/text/color_names.c").read_text()
    assert [_color_names.LED_NAMES, _color_names.CSS_NAMES] == [
        dict(re.findall(r'"(\w+)", 0x(\w+)', part))
        for part in table.split("css_names")]
    assert _colors.to_bytes("Warm White") == b"\xff\xa0\x4b"


def test_three_numbers_for_three_pixels():
    assert colors(_pictures.to_pixels((255, 0, 0), 3, 1)) == [R] * 3
    assert colors(_pictures.to_pixels([0xff0000, 0, 255], 3, 1)) == [R, K, B]
    with pytest.raises(ValueError, match="could be one colour"):
        _pictures.to_pixels([255, 0, 0], 3, 1)
    with pytest.raises(ValueError, match="no white channel"):
        _pictures.to_pixels((255, 0, 0, 0), 4, 1)


@pytest.mark.parametrize("picture", [
    *(VALUES.astype(kind) for kind in ("u1", "i1", ">u2", "i8", "u8")),
    *((VALUES / 255).astype(kind) for kind in ("f2", "f4", ">f8")),
    VALUES.reshape(6, 3), VALUES.ravel(), numpy.asfortranarray(VALUES),
    VALUES[::-1, :, ::-1].astype("u1").copy()[::-1, :, ::-1],
    VALUES.repeat(2, axis=1)[:, ::2],
    numpy.dstack([VALUES, numpy.full((2, 3), 255)]), VALUES.tolist(),
    VALUES.reshape(6, 3).tolist(), map(tuple, VALUES.reshape(6, 3)),
    bytearray(range(0, 126, 7)), memoryview(bytes(range(126)))[::7],
    Image.fromarray(VALUES.astype("u1"))])
def test_the_same_picture(picture):
    assert shown(picture) == bytes(range(0, 126, 7))


def test_grey_clear_and_deep_arrays():
    assert colors(shown(numpy.eye(2, dtype=bool), 2, 2)) == [W, K, K, W]
    assert colors(shown(numpy.uint8([1, 2]), 2, 1)) == ["010101", "020202"]
    assert colors(shown(numpy.uint8([[[255, 9, 9, 0], [255, 200, 0, 51]]]),
                        2, 1)) == [K, "332800"]
    assert colors(shown(numpy.ma.masked_equal([[9, 255, 9]], 9), 1, 1)) == [G]
    assert colors(shown(numpy.array([[1 + 1e-9, -1e-9, 0]]), 1, 1)) == [R]
    for values in [[65535, 13107, 0]], [[1, 0.2, 0]]:
        assert shown(numpy.array(values), 1, 1, "rgb48le") == \
            struct.pack("<3H", 65535, 13107, 0)


@pytest.mark.parametrize("picture, complaint", [
    (VALUES * 3, "0 to 357.*clip.*rgb48le"), (VALUES - 1, "from -1"),
    (VALUES * 1.0, "array / 255"), (VALUES * numpy.nan, "nan_to_num"),
    (VALUES / -255, "from 0 to 1"), (VALUES * 1j, "complex"),
    (VALUES.astype(object), "object"), (VALUES.swapaxes(0, 1), "swapaxes"),
    (numpy.zeros((3, 6)), "array.T"), (numpy.zeros((6, 4)), "shape.*white"),
    (numpy.full(6, 0xff0000), "tolist"),
    (numpy.full((2, 3), 0xff00), "tolist"),
    ([[R] * 2] * 3, "2 lists of 3"), ([255, 0, 0] * 6, "one item"),
    *((Image.new(mode, (3, 2)).getdata(), "itself") for mode in "1LP"),
    (numpy.zeros((9, 9, 3)), "fromarray"), (bytes(17), "18 bytes"),
    (bytes(36), 'format="rgb48le"'), (array.array("f", [0] * 18), "type 'f'"),
    ([R] * 5, "there are 5"), (itertools.repeat(R), "there are more"),
    ((255, 0, 0), "fill"), (0, "fill"), ("cat.png", "Image.open"),
    (Image.new("RGB", (0, 0)), "empty"), (Image.new("F", (1, 1), 256), "256"),
    (object(), "neither")])
def test_no_picture(picture, complaint):
    with pytest.raises((TypeError, ValueError), match=complaint):
        shown(picture)


def test_the_advice_for_an_array_works():
    packed = numpy.array([[0xff0000, 0xff00], [0xff, 0]])
    assert colors(shown(packed.tolist(), 2, 2)) == [R, G, B, K]
    planes = numpy.arange(24).reshape(3, 2, 4)
    with pytest.raises(ValueError, match=r"transpose\(1, 2, 0\)"):
        shown(planes, 4, 2)
    assert shown(planes.transpose(1, 2, 0), 4, 2)[:6] == bytes(
        [0, 8, 16, 1, 9, 17])


def reopened(image, **options):
    file = io.BytesIO()
    image.save(file, **options)
    return Image.open(file)


def dot(mode, color):
    return Image.new(mode, (1, 1), color)


@pytest.mark.parametrize("image, color", [
    (dot("1", 1), W), (dot("L", 51), "333333"), (dot("I", 51), "333333"),
    (dot("F", 50.6), "333333"), (dot("CMYK", (0, 255, 255, 0)), R),
    (dot("HSV", (0, 255, 255)), R), (dot("YCbCr", (51, 128, 128)), "333333"),
    (dot("RGBX", (255, 0, 0, 0)), R), (dot("RGBA", (255, 9, 9, 0)), K),
    (dot("RGBA", (255, 0, 0, 51)), "330000"), (dot("LA", (255, 0)), K),
    (dot("RGBa", (51, 0, 0, 51)), "330000"), (dot("La", (51, 51)), "333333"),
    (dot("RGB", "red").convert("P"), R),
    (dot("RGB", "red").convert("P").convert("PA"), R),
    *((Image.frombytes(mode, (1, 1), b"33"), "333333")
      for mode in ("I;16", "I;16L", "I;16B")),
    (reopened(Image.frombytes("I;16", (1, 1), b"\xff\0"), format="png"),
     "010101"),
    (reopened(dot("RGB", "red"), format="png", transparency=(255, 0, 0)), K),
    (reopened(dot("RGB", "red").quantize(), format="gif", transparency=0), K)],
    ids=lambda value: getattr(value, "mode", value))
def test_every_mode(image, color):
    assert colors(shown(image, 2, 2)) == [color] * 4


def test_an_image_of_another_size():
    pair = Image.frombytes("RGB", (2, 1), bytes.fromhex(R + B))
    assert colors(shown(pair, 4, 4)) == [K] * 4 + [R, R, B, B] * 2 + [K] * 4
    assert colors(shown(pair, 6, 1)) == [R] * 3 + [B] * 3
    assert colors(shown(pair.rotate(-90, expand=True), 2, 1)) == [R, B]
    assert colors(shown(pair, 1, 1)) == ["800080"]

    exif = Image.Exif()
    exif[0x0112] = 3  # upside down
    assert colors(shown(reopened(pair, format="png", exif=exif), 2, 1)) == \
        [B, R]
