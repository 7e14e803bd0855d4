# SPDX-License-Identifier: GPL-2.0-only
"""The reader of .fseq shows, on this machine."""

import re
import resource
import subprocess
from pathlib import Path

import pytest

import native
import shows
from board import build, host
from shows import assemble, noise, patched, version_1, version_2, zstd
from tool import LIBRARY, SOURCES

READER = Path(__file__).with_name("read_fseq.c")
FRAMES = noise(25, 30)
FIRSTS = 0, 10, 17
WRITERS = {
    "version 1": lambda: version_1(FRAMES, step=25),
    "old magic": lambda: patched(version_1(FRAMES, step=25), magic=b"FSEQ"),
    "padded": lambda: version_1(FRAMES, step=25) + bytes(2),
    **{method: lambda method=method: version_2(FRAMES, method, FIRSTS)
       for method in shows.METHODS}}


@pytest.fixture(scope="module")
def reader():
    return native.program(READER)


@pytest.fixture
def read(reader, tmp_path):
    """read(data, ...) gives the numbers, the frames and the error."""
    def read(data, first=0, count=30, passes=1, reader=reader, **options):
        (tmp_path / "show").write_bytes(data)
        with open(tmp_path / "show", "rb", buffering=0) as file:
            done = subprocess.run([reader, *map(str, (first, count, passes))],
                                  stdin=file, capture_output=True, **options)
        assert done.returncode == bool(done.stderr)
        numbers, _, frames = done.stdout.partition(b"\n")
        return [int(n) for n in numbers.split()], frames, done.stderr.decode()

    return read


def window(frames, first, count, ranges):
    held = {channel for start, length in ranges
            for channel in range(start, start + length)}
    wanted = range(first, first + count)
    return len(held.intersection(wanted)), bytes(
        frame[channel] if channel in held else 0
        for frame in frames for channel in wanted)


@pytest.mark.parametrize("kind", WRITERS)
def test_every_window_of_every_kind_twice_over(read, kind):
    data = WRITERS[kind]()
    for first, count in (0, 30), (7, 9), (24, 12), (30, 3), (2**32 - 2, 6):
        held, expected = window(FRAMES, first, count, [(0, 30)])
        assert read(data, first, count, passes=2) == \
            ([25, 25, held], expected * 2, "")


@pytest.mark.parametrize("method", ["plain", "zstd", "zlib"])
@pytest.mark.parametrize("ranges", [
    [(70000, 6)], [(3, 6), (9, 3), (20, 0), (21, 4)],
    [(20, 8), (2, 5), (4, 18)]], ids=["far", "in order", "overlapping"])
def test_sparse_ranges(read, method, ranges):
    frames = noise(3, 70010)
    data = version_2(frames, method, (0, 2), ranges)
    for first, count in (0, 30), (5, 17), (12, 3), (69997, 6):
        held, expected = window(frames, first, count, ranges)
        assert read(data, first, count) == ([3, 25, held], expected, "")


@pytest.mark.parametrize("method", ["zstd", "zlib"])
def test_frames_larger_than_the_readers_buffers(read, method):
    frames = noise(4, 150000)
    assert read(version_2(frames, method, (0, 3)), 40000, 100000)[1:] == \
        (b"".join(frame[40000:140000] for frame in frames), "")


def test_more_than_255_blocks(read):
    frames = noise(700, 30)
    assert read(version_2(frames, "zlib", range(700), spare=3395))[1:] == \
        (b"".join(frames), "")


@pytest.mark.parametrize("method", ["plain", "zstd", "zlib"])
def test_data_after_the_frames_and_a_table_that_was_never_filled(read, method):
    data = version_2(FRAMES, method, FIRSTS, extended=zstd(b"<xsequence/>"))
    assert read(data)[1:] == (b"".join(FRAMES), "")
    if method != "plain":
        assert read(data[:32] + bytes(24) + data[56:])[1:] == \
            (b"".join(FRAMES), "")


@pytest.mark.parametrize("kind, lie, cause", [
    ("plain", {"magic": b"QSEP"}, "not an .fseq"),
    ("plain", {"major": 3}, "not 3.2"),
    ("plain", {"data_offset": 31}, "begin inside it"),
    ("plain", {"data_offset": 65535}, "cut short"),
    ("plain", {"frames": 0}, "no frames"),
    ("plain", {"frames": 26}, "cut short: it has 798 bytes, .* 828"),
    ("plain", {"channels": 0}, "no channels"),
    ("plain", {"channels": 29}, "25 bytes are left"),
    ("plain", {"channels": 2**32 - 1}, "4294967295 channels"),
    ("plain", {"step": 0}, "0 ms"),
    ("plain", {"compression": 3}, "number 3"),
    ("plain", {"compression": 1}, "zstd: "),
    ("plain", {"ranges": 255}, "255 ranges do not fit"),
    ("plain", {"ranges": 1}, "its ranges have"),
    ("version 1", {"frames": 2**32 - 1, "channels": 2**24}, "cut short"),
    ("version 1", {"frames": 20}, "150 bytes are left"),
    ("zstd", {"compression": 2}, "zlib: "),
    ("zstd", {"compression": 0xf1, "blocks": 255}, "4095 blocks"),
    *((kind, lie, cause) for kind in ("zstd", "zlib") for lie, cause in [
        ({"frames": 2**32 - 1}, "cannot hold"),
        ({"channels": 2**24}, "cannot hold"),
        ({"frames": 26}, "frames 18 to 26 .* less than the header"),
        ({"frames": 24}, "more than the header"),
        ({"frames": 17}, "after the last of 17"),
        ({"channels": 33}, "less than the header"),
        ({"channels": 27}, "more than the header"),
        ({"frame_of_block_0": 1}, "out of order"),
        ({"frame_of_block_1": 20}, "out of order"),
        ({"frame_of_block_1": 9}, "more than the header"),
        ({"size_of_block_0": 2**32 - 1}, "cut short"),
        ({"size_of_block_0": 100}, "frames 1 to 10 is damaged")])], ids=str)
def test_a_header_that_lies_is_refused_before_any_frame(read, kind, lie,
                                                        cause):
    numbers, _, error = read(patched(WRITERS[kind](), **lie))
    assert not numbers and re.search(cause, error), error


@pytest.mark.parametrize("kind", ["version 1", "plain", "zstd", "zlib"])
def test_a_file_that_is_cut_short_is_refused_before_any_frame(read, kind):
    data = WRITERS[kind]()
    for size in 0, 4, 27, 31, 45, 100, len(data) - 30, len(data) - 1:
        numbers, _, error = read(data[:size])
        assert not numbers and "cut short" in error


def test_damage_within_a_show_is_an_error_at_its_block(read):
    data = bytearray(version_2(FRAMES, "zlib", (0, 5, 10, 15)))
    data[data.index(FRAMES[12])] ^= 1
    _, frames, error = read(data)
    assert frames.startswith(b"".join(FRAMES[:10]))
    assert "frames 11 to 15 is damaged: zlib: incorrect data check" in error


def test_a_pipe_is_refused(reader):
    assert b"not a pipe" in subprocess.run(
        [reader, "0", "3", "1"], input=version_1(FRAMES),
        capture_output=True).stderr


@pytest.fixture(scope="module")
def lean_reader(tmp_path_factory):
    """Without ASan, which would not fit into a limit on the address space."""
    host.install("gcc", "libc6-dev", "libzstd-dev", "zlib1g-dev")
    folder = tmp_path_factory.mktemp("fseq")
    host.run("gcc", "-o", folder / "read", *build.objects(
        ["gcc", "-O1", f"-I{SOURCES}", "-DHAVE_ZSTD", "-DHAVE_ZLIB"],
        [READER, SOURCES / "media/fseq.c", SOURCES / "media/unpack.c",
         LIBRARY / "base/error.c"],
        folder), "-lzstd", "-lz")
    return folder / "read"


@pytest.mark.parametrize("method", ["zstd", "zlib"])
def test_an_hour_of_1024_pixels_takes_little_memory(read, lean_reader, method):
    """Its one block unpacks to 221 MB. The limit covers the libraries too."""
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (24 << 20,) * 2)

    kind, pack = shows.METHODS[method]
    minute = b"".join(bytes([n % 251]) * 3072 for n in range(1200))
    data = assemble(kind, [(0, pack(minute) * 60)], 3072, 72000, step=50)
    assert read(data, 3071, 1, reader=lean_reader, preexec_fn=limit) == \
        ([72000, 50, 1], minute[::3072] * 60, "")


def test_zstds_window_is_bounded_where_a_block_could_fill_it(read):
    def show(count):
        return assemble(1, [(0, zstd(bytes(count << 20), "-1", "--long=27"))],
                        1 << 20, count)

    assert read(show(1)) == ([1, 25, 30], bytes(30), "")
    numbers, _, error = read(show(9))
    assert not numbers and "too much memory" in error
