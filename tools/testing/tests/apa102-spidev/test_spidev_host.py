# SPDX-License-Identifier: GPL-2.0-only
"""What needs no board: the parser, the command line and the Makefiles."""

import math
import re
import subprocess
from pathlib import Path

import pytest

from board import build, host
from spidev_tool import START, words

SOURCES = host.TOP / "tools/apa102-spidev"
THREE = words([(31, 0, 0, 0), (0, 255, 0, 0), (5, 1, 2, 3)])


def test_fuzz(request, seed, tmp_path):
    host.install("clang", "libclang-rt-dev")
    host.run("clang", "-g", "-O1", "-Wall", "-Werror", f"-I{SOURCES}",
             "-fsanitize=fuzzer,address,undefined",
             "-fno-sanitize-recover=all", "-o", tmp_path / "fuzzer",
             Path(__file__).with_name("fuzz_stream.c"), SOURCES / "stream.c")
    corpus = tmp_path / "corpus"
    corpus.mkdir()
    tails = [b"", b"\0", START, b"\xff", b"\xff" * 4, b"junk",
             b"\x33\0\0\0", b"\x33red" * 2]
    for n, tail in enumerate(tails):
        (corpus / str(n)).write_bytes(
            bytes([2 + n, n]) + (START + THREE + tail) * 2)

    seconds = math.ceil(request.config.getoption("fuzz_seconds"))
    log = host.run(tmp_path / "fuzzer", f"-seed={seed}", "-max_len=256",
                   f"-max_total_time={seconds}" if seconds else "-runs=100000",
                   corpus, cwd=tmp_path)
    assert re.search(r"(?m)^Done \d+ runs", log), log
    assert len(list(corpus.iterdir())) > len(tails), "it found no new path"


def make(tool, *words):
    host.install("make", "gcc", "libc6-dev", "pkgconf", "libfuse3-dev")
    return host.run("make", "-s", "-C",
                    build.workspace("spidev-native") / "tools" / tool, *words)


def installed(root):
    return sorted(str(path.relative_to(root)) for path in root.rglob("*")
                  if path.is_file())


@pytest.mark.parametrize("tool, files", [
    ("apa102-spidev", ["opt/bin/apa102-spidev",
                       "opt/lib/systemd/system/apa102-spidev.service",
                       "opt/share/man/man1/apa102-spidev.1"]),
    ("blinkt", [f"opt/share/leds-apa102/python/{name}" for name in (
        "blinkt.py", *sorted(f"leds_apa102/{path.name}" for path in
                             host.TOP.glob("tools/python/leds_apa102/*.*")))]
     )])
def test_install_and_uninstall(tmp_path, tool, files):
    where = f"DESTDIR={tmp_path}", "PREFIX=/opt"
    assert make(tool, "install", *where) == ""
    assert installed(tmp_path) == files
    for unit in tmp_path.rglob("*.service"):
        assert "\nExecStart=/opt/bin/apa102-spidev " in unit.read_text()
    make(tool, "uninstall", *where)
    assert installed(tmp_path) == []


@pytest.mark.parametrize("flags", [
    ["PKG_CONFIG=false"], ["PKG_CONFIG=/nonexistent"],
    ["PKG_CONFIG=echo -lfor-another-machine; :"]])
def test_without_fuse_make_says_so_and_goes_on(tmp_path, flags):
    for target in "all", "install":
        assert "apt install pkgconf libfuse3-dev" in make(
            "apa102-spidev", target, f"DESTDIR={tmp_path}", *flags)
    assert installed(tmp_path) == []


@pytest.fixture(scope="module")
def command():
    make("apa102-spidev")
    return build.workspace("spidev-native") / "tools/apa102-spidev" / \
        "apa102-spidev"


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
