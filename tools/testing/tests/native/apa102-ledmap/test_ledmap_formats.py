# SPDX-License-Identifier: GPL-2.0-only
"""Gap files, coordinates and xLights' models."""

import itertools
import math
import random
import re

import pytest

from board import host
from converter import X, convert, run

MODEL = ('<?xml version="1.0" encoding="UTF-8"?>\n<custommodel \n'
         'name="Étoile" parm1="2" parm2="2" CustomModel="1,2;,3">\n'
         '<subModel name="Tip" line0="1-2"/>\n</custommodel>\n')


def result(text, options=""):
    shape, sides, warnings = convert(text, *options.split())
    return shape.indices, sides, warnings


def test_the_examples_in_the_manual():
    manual = (host.TOP / "Documentation/leds/apa102/shapes.rst").read_text()
    examples = re.findall(r"(?m)^\w.*?  ``([\[<].*?)``(?: with ``(.*)``)?",
                          manual)
    assert [result(*example) for example in examples] == \
        [([0, 1, 3], (2, 2), "")] * 3


@pytest.mark.parametrize("text", [
    "\ufeff[\r\n1 ,01,\t\r\n-1 ,1.0,\r\n]", "[1,1,-1,1]".encode("utf-16"),
    "// mm\n[[-.5, 7], /* top */ [1e1, 7],\n [10, 17.5],\n];\n",
    "[0, 0, 5]\r\n[9, 0, 5]\r\n[9, 9, 5]\r\n",
    "[[0, 3, 0], [1, 3, 0], [1, 3, 1]]", "[[1, 1], [2, 1], [2, 2]]",
    "\ufeff\n" + MODEL.replace("\n", "\r\n"), MODEL.encode("utf-16"),
    MODEL.encode("cp1252"), MODEL.replace("Étoile", "Bells & B&#246;ws"),
    MODEL.replace("1,2;,3", " 1, 2;\n 0, 3;"),
    MODEL.replace("1,2;,3", "1,;,|,2;,3"),
    MODEL.replace('CustomModel="1,2;,3"',
                  'CustomModel="" CustomModelCompressed="3,1,1;1,0,0;2,0,1"'),
    '<models type="exported"><model DisplayAs="Custom" '
    'CustomModelCompressed="1,0,0,0;2,0,1,1;3,1,1,0;"/></models>'],
    ids=lambda _: "")
def test_files_as_people_save_them(text):
    assert result(text, "--width=2") == ([0, 1, 3], (2, 2), "")


@pytest.mark.parametrize("options, indices, sides, warning", [
    ("--width=3", [0, X, 4, 5, 6, 7, X], (3, 3), "^$"),
    ("--height=3 --serpentine", [0, X, 5, 4, 6, 7, X], (3, 3), "^$"),
    ("--width=3 --height=2", [0, X, 4, 5], (3, 2), "first 6 of 9"),
    ("--width=9 --leds=8", [0, X, 4, 5, 6, 7, X, X], (9, 1), "1 stay dark"),
    ("--width=9 --leds=3", [0, X, 4], (9, 1), "last 4 are left out")])
def test_a_gap_file(options, indices, sides, warning):
    *shape, warnings = result([1, -1, 0,
                               -1, 1, 1,
                               1, 1, 0], options)
    assert shape == [indices, sides] and re.search(warning, warnings)


@pytest.mark.parametrize("options, warns", [
    ("--width=4", False), ("--height=2", False), ("--width=2", True),
    ("--height=4", True), ("--width=8", True)])
def test_a_width_that_the_lines_belie(options, warns):
    text = "[ // 8 pixels\n-1 ,1  ,1  ,-1 ,\t\t\n1  ,1.0,01 ,1  \t\t\n]"
    assert ("lines have 4 entries" in result(text, options)[2]) == warns
    assert result(text.replace(",", ",\n"), options)[2] == ""


@pytest.mark.parametrize("pitch, origin, jitter, digits", [
    ((1, 1), -3, 0, 0), ((100, 100), 0, 0, 0), ((16.67, 50), -80, 0, 0),
    ((1 / 11, 1 / 6), 0, 0, 3), ((33.3, 33.3), 500, 0.15, 1),
    ((1e-5, 1e-5), 48.1, 0.05, 9)])
def test_a_panel_in_any_unit_gets_its_own_grid(pitch, origin, jitter, digits):
    """A column is missing, and the chain runs in no order."""
    chance = random.Random(1)
    cells = [(x, y) for x in range(12) for y in range(7) if x != 4]
    chance.shuffle(cells)
    points = [[round(origin + step * (n + chance.uniform(-jitter, jitter)),
                     digits) for n, step in zip(cell, pitch)]
              for cell in cells]
    assert result(points) == ([y * 12 + x for x, y in cells], (12, 7), "")


def ring(count, radius=1.0):
    return [[radius * math.cos(2 * math.pi * n / count),
             radius * math.sin(2 * math.pi * n / count)] for n in range(count)]


@pytest.mark.parametrize("points", [
    ring(12), ring(144, 0.16),
    [[round(x), round(y)] for x, y in ring(24, 300)],
    [point for n in range(9) for point in ring(6 * n or 1, 10 * n)],
    [[math.sqrt(n) * turn(n * 2.39996) for turn in (math.cos, math.sin)]
     for n in range(256)]], ids=["12", "144", "whole", "disk", "sunflower"])
def test_round_layouts_keep_their_form_and_every_led(points):
    indices, (width, height), warnings = result(points)
    assert len(set(indices)) == len(points) and not warnings
    assert abs(width - height) <= 1
    nearest = min(itertools.starmap(math.dist,
                                    itertools.combinations(points, 2)))
    for values, side, found in [
            ([x for x, _ in points], width, [i % width for i in indices]),
            ([y for _, y in points], height, [i // width for i in indices])]:
        low, span = min(values), max(values) - min(values)
        # Pixels of this size cannot hold two LEDs, so none need be smaller.
        assert span / (side - 1) > 0.9 * nearest / math.sqrt(2)
        assert all(abs((value - low) / span * (side - 1) - pixel) < 1
                   for value, pixel in zip(values, found))


@pytest.mark.parametrize("points, options, indices, sides, warning", [
    ([[7.5, -2]], "", [0], (1, 1), "^$"),
    ([[5], [0], [2]], "", [5, 0, 2], (6, 1), "^$"),
    ([[0, 0], [1, 0], [0, 2], [1, 2]], "", [0, 1, 4, 5], (2, 3), "^$"),
    (ring(6), "", [9, 13, 11, 5, 1, 3], (5, 3), "^$"),
    ([[0, 0], [9, 0], [9, 9]], "--height=3", [0, 2, 8], (3, 3), "^$"),
    ([[0, 0], [9, 0], [9, 9]], "--width=3 --height=2", [0, 2, 5], (3, 2),
     "^$"),
    ([[0, 0], [9, 0], [0, 0]], "", [0, 1, 0], (2, 1), "same pixel.* 1 of 3"),
    ([[0, 0], [1, 0], [3, 0], [4, 0]], "--width=2", [0, 0, 1, 1], (2, 1),
     "same pixel.* 2 of 4"),
    ([[0, 0, 0], [1, 1, 0], [1, 1, 1]], "", [0, 3, 3], (2, 2),
     "ignores z\n.*same pixel"),
    ([[0, 0], [0, 1]], "--serpentine", [0, 1], (1, 2), "ignoring serpentine")])
def test_coordinates(points, options, indices, sides, warning):
    *shape, warnings = result(points, options)
    assert shape == [indices, sides] and re.search(warning, warnings)


@pytest.mark.parametrize("text", [
    "index,x,y\n0,0,0\n1,1.5,0\n2,1.5,1.5\n",
    "\ufeffTree\r\n\r\nLED no.;Y (cm);X (cm);note\r\n3;1,5;1,5;top\r\n;;;\r\n"
    "1;0;0;\r\n2;0;1,5;\r\n",
    '"","x","y"\n"1", "0", "0"\n"2","1,5","0"\n"3","1,5","1,5"',
    "# x y z\n0 0 7\n# the corner\n2  0 7\n2 2 7\n",
    "| x | y |\n|---|---|\n| -2 | 0 |\n| 0 | 0 |\n| 0 | 2e0 |\n",
    "```csv\nx,y\n0,0\n2,0\n2,2\n```\n",
    '[{"x": "0", "y": "0"}, {"x": "2", "y": "0"}, {"x": "2", "y": "2.0"}]',
    "0\t0\n2\t0\n2\t2\n",
    "// x, y\n[[0, 0], [2, 0], [2, 2]]",
    '[{"x": 0, "y": 0}, {"Y": 0, "X": 2, "name": "a"}, {"x": 2, "y": 2}]',
    "[{index: 2, x: 2, y: 2,}, {index: 0, x: 0, y: 0}, {i: 1, x: 2, y: 0}]",
    '{"x": 0, "y": 0}\n{"x": 2, "y": 0}\n{"x": 2, "y": 2}\n',
    '{"leds": [{"x": 0, "y": 0}, {"x": 2, "y": 0}, {"x": 2, "y": 2}]}'])
def test_coordinates_with_names(text):
    assert result(text, "") == ([0, 1, 3], (2, 2), "")


def test_an_led_without_a_position_stays_dark():
    *shape, warnings = result("index,x,y\n0,0,0\n2,1,0\n3,,\n4,1,1\n", "")
    assert shape == [[0, X, 1, X, 3], (2, 2)]
    assert "stay dark: 2, from place 1" in warnings


@pytest.mark.parametrize("attributes, options, indices, sides, warning", [
    ('CustomModel=",,;,2,;1;,,"', "", [6, 4], (3, 4), "^$"),
    ('CustomWidth="3" CustomHeight="4" CustomModelCompressed="2,1,1;1,2,0"',
     "", [6, 4], (3, 4), "^$"),
    ('CustomModel="1,4"', "", [0, X, X, 1], (2, 1), "dark: 2, from number 2"),
    ('CustomModel="2,2,2,1"', "", [3, 1], (4, 1), "several.* from number 2"),
    ('CustomModel="1,2|3,"', "", [0, 1, 0], (2, 1), "same pixel.* 1 of 3"),
    ('CustomModelCompressed="1,0,0;2,400,400;3,400,800"', "", [0, 4, 5],
     (3, 2), "801 x 401 .* using 3 x 2"),
    ('CustomModelCompressed="1,0,0;2,400,400;3,400,800"', "--width=5",
     [0, 12, 14], (5, 3), "^$")])
def test_a_model(attributes, options, indices, sides, warning):
    *shape, warnings = result(f"<custommodel {attributes}/>", options)
    assert shape == [indices, sides] and re.search(warning, warnings)


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
REFUSED = [
    ("[1, 1, -1, 1]", "", "--width N, or width=N for attach"),
    ("[1, 1, -1, 1]", "--width=3", "4 entries, which do not fill rows of 3"),
    ("[1, 1, -1, 1]", "--width=3 --height=2", "too few for 3 x 2"),
    ("[0, 2, 1]", "--width=3", 'entry 1 is 2, .*"map"'),
    ("[1, true]", "--width=2", "entry 1 is true"),
    ("[0, -1]", "--width=2", "lights none"),
    ("[]", "", "no LED"),
    (str([1] * 65536), "--width=256", "65536 pixels"),
    ("[[0, 0],\n/*\n*/ [1 0]]", "", "line 3: "),
    ("[[0, 0], [1,5, 0]]", "", "entry 1 has 3 numbers"),
    ("[[0, 0], 1]", "", "entry 1 is not"),
    ("[[1, 1, -1, 1]]", "", "entry 0 is not"),
    ("[[1, 1, -1, 1], [1, 1, 0, 1]]", "", "no brackets around its rows"),
    ('[{"u": 0, "v": 0}]', "", "no LED with an x"),
    ('[{"x": 0, "y": 0}, {"x": 1}]', "", "entry 1 has only x"),
    ("x,y\n0,\n1,\n", "", "line 2 has only x"),
    ("x,y\n0,0\n#DIV/0!,1\n", "", "line 3: x is"),
    ("x,y\n0,0\n1,5,2\n", "", "line 3 has 3 cells"),
    ("x,y\n0,0\n1,a\n", "", 'line 3: y is "a"'),
    ("x;y\n0;0\n1,200;0\n", "", "line 3: .*decimals or thousands"),
    ("x,y,X\n0,0,1\n", "", "more than one column for x"),
    ("led,x,y\n0,0,0\n0,1,0\n", "", "line 3 repeats the index of line 2"),
    ("led,x,y\n0,0,0\n1e9,1,0\n", "", "line 3 has the index 1000000000"),
    ("0,5,5\n1,6,5\n2,6,6\n", "", "may be an index or x"),
    ("a,b\n5,5\n6,5\n", "", "no columns x and y"),
    ("x,y\n", "", "no LED"),
    ("x,y\n" + "0,0\n" * 65536, "", "more than 65535"),
    ("1,1\n-1,1\n", "--width=2", "no brackets"),
    ("1 1 -1 1", "--width=2", "no brackets"),
    ("[1, 1, 1,\n1, -1, 1]", "", "lines have 3 entries"),
    *((f"[[0, 0], [1, {value}]]", "", "entry 1 has .* not a coordinate")
      for value in ("NaN", "1e999", '"1"', "null")),
    ("[[0, 0], [1, 1]]", "--width=65535", "more than 65535"),
    (str([[0, 0]] * 65536), "", "more than 65535"),
    ("// A ring\nfunction (pixelCount) { return [] }", "", "JavaScript"),
    ('{"map": [0, 1, 2]}', "--width=1 --height=2", "needs 3 pixels"),
    ('{"map": [0]}', "--serpentine", "its own wiring"),
    (MODEL, "--serpentine", "its own wiring"),
    (f'<!DOCTYPE m [<!ENTITY e0 "1">{LAUGHS}]><m CustomModel="&e12;"/>', "",
     "entities"),
    ('<!DOCTYPE m SYSTEM "model.dtd"><m CustomModel="1&more;"/>', "",
     "entities"),
    ("\n" + MODEL[:-5], "", "line 6: not valid XML"),
    ('<matrixmodel parm1="16" parm2="16"/>', "", "type Custom"),
    ('<xrgb><models><model CustomModel="1"/></models></xrgb>', "", "layout"),
    *((f"<custommodel {attributes}/>", "", cause) for attributes, cause in [
        ('CustomModel=",;,"', "no LED"),
        ('CustomModel="1,2;,x"', 'row 2, column 2 is "x"'),
        ('CustomModel="65536"', "up to 65535"),
        (f'CustomModel="{"1," * 65536}"', "more than 65535 cells"),
        (f'CustomModel="1{"," * 9999}{";" * 999}"', "--width"),
        ('CustomModelCompressed="1,0"', "not number,row,column"),
        ('CustomModelCompressed="1,0,2000000000"', "up to 65535"),
        ('CustomModelCompressed="1,60000,60000"', "60001 x 60001")])]


@pytest.mark.parametrize("text, options, cause", REFUSED,
                         ids=range(len(REFUSED)))
def test_a_bad_file_is_refused(text, options, cause):
    status, output, error = run(text, *options.split())
    assert (status, output) == (1, "")
    assert re.fullmatch(f"apa102-ledmap: -: .*{cause}.*\n", error), error
