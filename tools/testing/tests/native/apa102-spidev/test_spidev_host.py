# SPDX-License-Identifier: GPL-2.0-only
"""What needs no board: the parser and the command line."""

import re
import subprocess
from pathlib import Path

import pytest

import native
from board import host
from spidev_tool import START, words

SOURCES = host.TOP / "tools/apa102-spidev"
THREE = words([(31, 0, 0, 0), (0, 255, 0, 0), (5, 1, 2, 3)])


def test_fuzz(fuzz):
    tails = [b"", b"\0", START, b"\xff", b"\xff" * 4, b"junk",
             b"\x33\0\0\0", b"\x33red" * 2]
    samples = [bytes([2 + n, n]) + (START + THREE + tail) * 2
               for n, tail in enumerate(tails)]
    fuzz(Path(__file__).with_name("fuzz_stream.c"), samples, 100000,
         tool="apa102-spidev")


@pytest.fixture(scope="module")
def command():
    return native.tool("apa102-spidev")


@pytest.mark.parametrize("option, value", [
    *(("--pixels", text) for text in (
        "0", "-1", "65536", "4294967297", "1e3", "0x10", "8 8", "")),
    *(("--as", text) for text in (
        "null", "spidev0", "spidev0.", "spidev.1", "spidev0.0.0", "../0.0",
        "spidev0.-1", "spidev0.256", "spidev4294967296.0", "")),
    ("spidev0.0", "")])
def test_a_wrong_word_is_named(command, option, value):
    # --help would end a run that got past the word.
    tail = [value, "--help"] if option.startswith("-") else []
    result = subprocess.run([command, option, *tail], text=True,
                            capture_output=True, timeout=60)
    assert (result.returncode, result.stdout) == (2, "")
    assert f"'{value if tail else option}'" in result.stderr


@pytest.mark.parametrize("words, text", [
    ("-d desk -d shelf", "-d is given twice, as 'desk' and 'shelf'"),
    ("--device=a --as 0.0 -db", "-d is given twice, as 'a' and 'b'"),
    ("--pixels 3 --pixels 4", "--pixels is given twice, as 3 and 4"),
    (" ".join(f"--as 1.{n}" for n in range(17)), "at most 16 nodes")],
    ids=["-d", "--device", "--pixels", "--as"])
def test_no_repeated_option_is_dropped(command, words, text):
    result = subprocess.run([command, *words.split(), "--help"], text=True,
                            capture_output=True, timeout=60)
    assert result.returncode == 2 and text in result.stderr


def test_an_option_may_be_repeated_with_the_same_value(command):
    assert "Usage" in host.run(
        command, *"-d a -d /dev/a --pixels 3 --pixels 03".split(),
        *["--as=0.0"] * 20, "--help")


def test_the_manual_page_has_every_option(command):
    options = set(re.findall(r"--\w+", host.run(command, "--help")))
    page = (SOURCES / "apa102-spidev.1").read_text().replace("\\-", "-")
    assert options == set(re.findall(r"--\w+", page)) - {"--now"}
