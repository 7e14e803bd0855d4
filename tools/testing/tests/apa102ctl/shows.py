# SPDX-License-Identifier: GPL-2.0-only
"""Write .fseq files from FPP's specification, with its writer's habits."""

import gzip
import random
import struct
import subprocess
import zlib

from board import host

# The offset and the format of each fixed field
FIELDS = {"magic": (0, "4s"), "data_offset": (4, "H"), "major": (7, "B"),
          "channels": (10, "I"), "frames": (14, "I"), "step": (18, "B"),
          "compression": (20, "B"), "blocks": (21, "B"), "ranges": (22, "B"),
          "frame_of_block_0": (32, "I"), "size_of_block_0": (36, "I"),
          "frame_of_block_1": (40, "I")}


def zstd(data, *options):
    """From a pipe, the stream does not tell its size, as in real shows."""
    host.install("zstd")
    return subprocess.check_output(["zstd", "-qc", "--no-check", *options],
                                   input=data)


METHODS = {"plain": (0, bytes), "zstd": (1, zstd), "zlib": (2, zlib.compress),
           "gzip": (2, gzip.compress)}


def noise(count, channels):
    return [random.Random(n).randbytes(channels) for n in range(count)]


def variable(code, data):
    return struct.pack("<H", 4 + len(data)) + code + data


def patched(data, **fields):
    data = bytearray(data)
    for name, value in fields.items():
        offset, form = FIELDS[name]
        struct.pack_into(f"<{form}", data, offset, value)
    return bytes(data)


def version_1(frames, step=50):
    variables = variable(b"mf", b"C:\\Shows\\song.mp3\0") + bytes(2)
    return struct.pack("<4sHBBHIIBBHHBBH", b"PSEQ", 28 + len(variables), 0, 1,
                       28, len(frames[0]), len(frames), step, 0, 0, 0, 1, 2,
                       0) + variables + b"".join(frames)


def assemble(kind, blocks, channels, count, step=25, ranges=(), spare=2,
             extended=b""):
    """`blocks` has each block's first frame and its bytes.

    `spare` entries of the table stay empty, and `extended` follows the frames.
    """
    body = b"".join(data for _, data in blocks)
    entries = [(first, len(data)) for first, data in blocks] + [(0, 0)] * spare
    entries *= bool(kind)
    tables = b"".join(struct.pack("<II", *entry) for entry in entries)
    tables += b"".join(number.to_bytes(3, "little")
                       for pair in ranges for number in pair)
    variables = variable(b"sp", b"the tests\0")
    offset = (32 + len(tables) + len(variables) + 18 * bool(extended) + 3) & ~3
    if extended:
        variables += variable(b"ED", struct.pack(
            "<2sQI", b"XS", offset + len(body), len(extended)))
    fixed = struct.pack(
        "<4sHBBHIIBBBBBBQ", b"PSEQ", offset, 2, 2, 32 + len(tables), channels,
        count, step, 0, len(entries) >> 8 << 4 | kind, len(entries) & 255,
        len(ranges), 0, 1700000000000000)
    return (fixed + tables + variables).ljust(offset, b"\0") + body + extended


def version_2(frames, method, firsts=(0,), ranges=(), **more):
    """Store `ranges` of the frames, in blocks that begin at `firsts`."""
    kind, pack = METHODS[method]
    if ranges:
        frames = [b"".join(frame[first:first + count]
                           for first, count in ranges) for frame in frames]
    blocks = [(first, pack(b"".join(frames[first:end])))
              for first, end in zip(firsts, [*firsts[1:], len(frames)])]
    return assemble(kind, blocks, len(frames[0]), len(frames), ranges=ranges,
                    **more)
