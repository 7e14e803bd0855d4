# SPDX-License-Identifier: GPL-2.0-only
"""apa102-ledmap on this machine. packaging/test_ledmap_boot.py boots it."""

import json
import os
import random
import re
import resource
import subprocess

import pytest

from board import host
from converter import FOLDER, TOOL, X, convert, run

DIAMOND = """{
"n": "été 007", "width": 3, "height": 2,
"map": [-1, 2, -1,
        1, 0, 3]
}
"""
DIAMOND_SOURCE = """chain-length = <4>;
apa,matrix-width = <3>;
apa,matrix-height = <2>;
apa,pixel-map = /bits/ 16 <
\t4 3 1 5
>;
"""


@pytest.mark.parametrize("text", [
    DIAMOND, "\ufeff" + DIAMOND, DIAMOND.replace("\n", "\r\n"),
    *(DIAMOND.encode(encoding) for encoding in (
        "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
    *(DIAMOND.replace(*change) for change in [
        ('"width": 3,', ""), ('"height": 2,', ""), (" ", "\xa0"),
        ('"width": 3', '"Width": "3"'), ('"height": 2', '"height": null'),
        ('"n"', '"physical": {"map": [9, 0.5]}, "n"'),
        ("1, 0, 3", "001, 000, 003"), ("1, 0, 3", "1.0, 0.0, 3.0"),
        ("-1, 2, -1", "-07, 2, 65535")])], ids=lambda _: "")
def test_files_as_people_save_them(text):
    assert run(text) == (0, DIAMOND_SOURCE, "")


@pytest.mark.parametrize("places, leds, indices, pixels", [
    ([2, 0, 1], None, [1, 2, 0], 3),
    ([3, -1, 0], None, [2, X, X, 0], 3),
    ([1, 0, -1, -1], None, [1, 0], 4),
    ([1, 0], 4, [1, 0, 2, 3], 4),
    ([3, 0], 5, [1, X, 2, 0, 4], 5)])
def test_a_strip(places, leds, indices, pixels):
    shape, _, warnings = convert({"map": places},
                                 *[f"--leds={leds}"] * bool(leds))
    assert (shape.indices, shape.pixels, warnings) == (indices, pixels, "")


@pytest.mark.parametrize("places, leds, indices, height, warning", [
    ([1, 0], None, [1, 0, 2, 3], 2, "^$"),
    ([0, 1, 4, 3], None, [0, 1, X, 3, 2], 2, "^$"),
    ([0, 1, 3, 2, -1], None, [0, 1, 3, 2], 2, "^$"),
    ([0, 1, 3, 2, 4], None, [0, 1, 3, 2, 4], 3, '"height" of 3, not 2'),
    ([0, 1, 3, 2], 6, [0, 1, 3, 2, X, X], 2, "dark: 2, from place 4"),
    ([2, 1, 0, 3], 2, [2, 1], 2, "none: 2, from entry 0")])
def test_a_matrix(places, leds, indices, height, warning):
    shape, sides, warnings = convert({"map": places, "width": 2, "height": 2},
                                     *[f"--leds={leds}"] * bool(leds))
    assert (shape.indices, sides) == (indices, (2, height))
    assert re.search(warning, warnings)


def test_a_repeated_place_shows_the_later_pixel():
    shape, _, warnings = convert({"map": [0, 1, 2, 1, 0]})
    assert shape.indices == [4, 3, 2]
    assert "entry 3 repeats place 1 of entry 1 (2 repeats" in warnings
    assert "gap file" not in warnings
    assert "gap file" in convert({"map": [1, 1, -1, 1]})[2]


@pytest.mark.parametrize("keys, options, sides, warning", [
    ({}, "--width=2", (2, 2), ""), ({}, "--height=4", (1, 4), ""),
    ({}, "--width=3 --height=3", (3, 3), ""),
    ({"width": 2}, "--width=2", (2, 2), ""),
    ({"width": 2}, "--width=4", (4, 2), "a width of 2, not 4")])
def test_options_change_only_the_size(keys, options, sides, warning):
    shape, size, warnings = convert({"map": [2, 0, -1, 1], **keys},
                                    *options.split())
    assert (shape.indices, size) == ([1, 3, 0], sides)
    assert warning in warnings and bool(warnings) == bool(warning)


def test_the_example_in_the_manual():
    manual = (host.TOP / "Documentation/leds/apa102/shapes.rst").read_text()
    source = run(re.search(r'{"width.*}', manual)[0])[1]
    assert "".join(source.split()) == "".join(
        "".join(re.findall(r"(?m)^    (\S+ = .*;)", manual)).split())


def test_the_longest_map_lights_what_wled_would(seed):
    places = random.Random(seed).sample(range(65535), 65535)
    lit = [None] * 65535
    for index, place in enumerate(places):
        lit[place] = index
    assert convert({"map": places})[0].indices == lit


REFUSED = [
    *((f'{{"map": [0, {entry}]}}', "entry 1 is .*, not an integer")
      for entry in ("1.5", '"1"', "true", "null", "[1]", "NaN", "9" * 9999)),
    ('{"map": [0, 70000]}', "entry 1 is 70000"),
    ('{\r\n"map": [0,\r\n1 2]}', "line 3: .* '2]}'"),
    ('{"map": [0, 1,\n]}', "line [12]: "),
    ('{"map": [0, 1', "line 1: .* its end"),
    ("", "line 1: "),
    ('"' + r'\"' * 500000, "line 1: "),
    ("[" * 500000, "nested"),
    ("[1, 0]", '"map"'),
    ('{"map": 3}', '"map"'),
    ('{"map": [0], "map": [1]}', 'two different "map"'),
    ('{"map": []}', "no LED"),
    ('{"map": [-1], "width": 1}', "no LED"),
    ('{"map": [0], "width": 1.5}', '"width" is 1.5'),
    ('{"map": [0], "width": NaN}', '"width" is NaN'),
    ('{"map": [0], "height": -1}', '"height" is -1'),
    ('{"map": [0], "width": 256, "height": 256}', "is 65536"),
    (json.dumps({"map": [0] + [-1] * 65535}), "65536 entries"),
    (DIAMOND + " " * (4 << 20), "4 MiB")]


@pytest.mark.parametrize("text, cause", REFUSED, ids=range(len(REFUSED)))
def test_a_bad_file_is_refused_and_changes_nothing(tmp_path, text, cause):
    overlay = tmp_path / "old.dtbo"
    overlay.write_text("old")
    status, output, error = run(text, "--overlay", overlay)
    assert (status, output, overlay.read_text()) == (1, "", "old")
    assert re.fullmatch(f"apa102-ledmap: -: .*{cause}.*\n", error)


@pytest.mark.parametrize("words, status, cause", [
    ("/dev/zero", 1, "/dev/zero: is larger than 4 MiB"),
    ("missing", 1, "missing: No such file"),
    ("map --leds 1", 1, "none of the first 1"),
    ("map --overlay ./map", 1, "map: is the map itself"),
    ("map --overlay no/out", 1, "no/out: No such file"),
    ("map > /dev/full", 1, "standard output: No space"),
    ("map --leds 2 --leds 3", 2, "--leds is repeated"),
    ("map --overlay a --overlay b", 2, "--overlay is repeated"),
    ("map map", 2, "unrecognized"),
    ("- --overlay map < map", 1, "map: exists and is not an overlay"),
    ("map --mainline", 2, "needs --overlay"),
    *((f"map --leds {leds}", 2, "1 to 65535") for leds in (0, 65536, "x"))])
def test_a_bad_command(tmp_path, words, status, cause):
    host.install("device-tree-compiler")
    (tmp_path / "map").write_text('{"map": [1]}')
    done = subprocess.run(["sh", "-c", f'"$0" {words}', TOOL], cwd=tmp_path,
                          text=True, capture_output=True)
    assert done.returncode == status and cause in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == \
        ['{"map": [1]}']


@pytest.mark.parametrize("keys, warning", [
    ({"widht": 2}, '"widht"; did you mean "width"'),
    ({"width": 2, "Heigth": "1"}, '"heigth"; did you mean "height"'),
    ({"width": 2, "height": 1, "maps": [0]}, '"maps"; did you mean "map"'),
    ({"columns": 2}, '"columns"; the size is given by "width" and "height"'),
    ({"\x1b[2J": 2}, r'"\u001b[2j"')])
def test_a_misspelt_key_gets_a_warning(keys, warning):
    shape, _, warnings = convert({"map": [1, 0], **keys})
    assert shape.indices == [1, 0]
    assert warning in warnings and warnings.count("\n") == 1


@pytest.mark.parametrize("keys", [
    {"n": "Ring"}, {"n": 1}, {"name": "Ring", "comment": "", "physical": {}},
    {"width": 2, "height": 1, "version": 2}])
def test_names_and_notes_get_no_warning(keys):
    assert convert({"map": [1, 0], **keys})[2] == ""


def test_an_option_may_be_repeated_with_the_same_value():
    assert run(DIAMOND, "--leds=4", "--leds", "04") == (0, DIAMOND_SOURCE, "")


def compiled(path, body):
    host.install("device-tree-compiler")
    subprocess.run(["dtc", "-q", "-o", path], check=True,
                   input=f"/dts-v1/; / {{ {body} }};".encode())
    return path


def an_overlay(path, body="__overlay__"):
    return compiled(path, f'fragment@0 {{ target-path = "/"; {body} {{}}; }};')


def contents(folder):
    return {path.name: (path.is_symlink(), path.read_bytes())
            for path in folder.iterdir()}


@pytest.mark.parametrize("name", [
    "config.txt", "text.dtbo", "link.dtbo", "hard.dtbo", "board.dtb",
    "image.itb", ".", "/dev/zero"])
def test_nothing_but_an_overlay_is_overwritten(tmp_path, name):
    for text in "config.txt", "text.dtbo":
        (tmp_path / text).write_text("dtoverlay=apa102,max_ma=500\n")
    (tmp_path / "link.dtbo").symlink_to("config.txt")
    os.link(tmp_path / "config.txt", tmp_path / "hard.dtbo")
    compiled(tmp_path / "board.dtb", 'model = "Pi"; __overrides__ {};')
    inner = an_overlay(tmp_path / "inner.dtbo")
    compiled(tmp_path / "image.itb",
             f'images {{ fdt {{ data = /incbin/("{inner}"); }}; }};')

    before = contents(tmp_path)
    status, _, error = run(DIAMOND, "--overlay", name, cwd=tmp_path)
    assert status == 1 and f"{name}: exists and is not an overlay" in error
    assert contents(tmp_path) == before


def test_an_overlay_or_an_empty_file_is_overwritten(tmp_path):
    an_overlay(tmp_path / "old")
    an_overlay(tmp_path / "dormant", "__dormant__")
    (tmp_path / "link").symlink_to(an_overlay(tmp_path / "linked"))
    (tmp_path / "empty").touch()
    assert run('{"map": [0]}', "--overlay", tmp_path / "ours")[0] == 0
    piped = subprocess.check_output([TOOL, "-", "--overlay", "/dev/stdout"],
                                    input=DIAMOND.encode())
    assert b"apa,pixel-map" in piped

    names = ["new", "old", "dormant", "link", "empty", "ours"]
    for name in names:
        assert run(DIAMOND, "--overlay", name, cwd=tmp_path) == (0, "", "")
    assert contents(tmp_path) == {name: (name == "link", piped)
                                  for name in [*names, "linked"]}


def test_a_write_that_fails_halfway_leaves_the_old_overlay(tmp_path):
    overlay = an_overlay(tmp_path / "old.dtbo")
    before = contents(tmp_path)
    status, _, error = run(
        DIAMOND, "--overlay", overlay, preexec_fn=lambda:
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
    assert status == 1 and "old.dtbo: File too large" in error
    assert contents(tmp_path) == before


def test_without_dtc_it_names_the_package(tmp_path):
    assert "install device-tree-compiler" in run(
        DIAMOND, "--overlay", tmp_path / "out", env={"PATH": str(tmp_path)})[2]


def test_installed_it_makes_the_same_overlay(tmp_path):
    host.install("device-tree-compiler")
    root, ours, theirs = (tmp_path / name for name in ("a root", "a", "b"))
    make = "make", "-C", FOLDER, f"DESTDIR={root}", "BINDIR=/bin"
    host.run(*make, "install")
    for options in [], ["--mainline"]:
        for tool, out in (TOOL, ours), (root / "bin/apa102-ledmap", theirs):
            assert run(DIAMOND, "--overlay", out, *options, tool=tool) == \
                (0, "", "")
        assert ours.read_bytes() == theirs.read_bytes()
    host.run(*make, "uninstall")
    assert not [path for path in root.rglob("*") if "apa102" in path.name]
