# SPDX-License-Identifier: GPL-2.0-only
"""The parsers under libFuzzer, ASan and UBSan. See --fuzz-seconds."""

from pathlib import Path

import pytest

import senders
import shows
from board import host

HERE = Path(__file__).parent
STORED = host.TESTS / "apa102ctl"
BRIEF_RUNS = 50000
SAMPLE = (STORED / "settings-v1.conf").read_text()


def framed(*packets):
    """fuzz_ddp.c takes the strip's length, its origin, then sized packets."""
    return bytes([4, 0]) + b"".join(bytes([len(p)]) + p for p in packets)


CORPORA = {
    "color": [b"red", b"Warm White", b"#ff8800", b"0xFF8800", b"255, 136, 0",
              b"hsv:32.5,100%,50", b"\xef\xbb\xbf1 2 3\r\n", b"1.5 min",
              b"#f80 50%", b"rgb(1,2%,3)", b"hsl(1deg,2,3)", b"2700K",
              b"1h2m30", b"1:02:03.5", b"(1, 2, 3)", b"rgba(1,2,3,.5)"],
    "signature": [b"P6\n# a\n3 2\n255\n", b"II*\0\x08\0\0\0\x01\0\0\x01",
                  b"\0\0\0 ftypisom", b"G@\x11\x10\0B\xf0"],
    "netpbm": [b"P1 2 2 0110", b"P2\r\n#a\r\n1 2 9 3 4 P3 1 1 999 1 2 3",
               b"P4 9 9 " + bytes(range(18)), b"P6 7 1 255 " + bytes(21),
               b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 999\nENDHDR\nabcd"],
    "gif": [b"GIF89a" + bytes(7) + b"!\xf9\4\0\1\0\0\0," + bytes(11) + b";",
            b"GIF87a" + bytes(7) + b"!\xfe\1a\0,12345678\x80" + bytes(8)],
    "range": [b"5", b"1-2", b"0, 4, 8-11\r\n", b"4294967296",
              b"298-299", b"299-300", b"5-,all", b"0..3, 5 to 7"],
    "ddp": [framed(*senders.xlights(bytes(range(15)), 0, size=4)),
            framed(*senders.xlights_with_sync(bytes(range(15)), 0)),
            framed(senders.packet(bytes(range(40)), kind=senders.RGBW16),
                   senders.packet(b"abc", offset=3, timecode=1))],
    "picture": [(STORED / "picture-v1.picture").read_bytes(),
                b"apa102-picture 1\rsize 4 2\rstate partly-off 7\r#\rend"],
    "conf": [SAMPLE[:256].encode(), "gamma = '2,2'\r\n#".encode("utf-16"),
             b"version=1\nhdr=on\rbrightness=50%\nfill=red\nx=1\n?",
             b"curent: 1,5A # x\ndtoverlay=a,max_ma=500,b\nmax_ma=default"],
}


@pytest.mark.parametrize("parser", CORPORA)
def test_fuzz(fuzz, parser):
    fuzz(HERE / f"fuzz_{parser}.c", CORPORA[parser],
         BRIEF_RUNS // (5 if parser in ("netpbm", "gif") else 1))


def test_fuzz_overlay(fuzz, tmp_path):
    """The sample has each kind of parameter, and little else."""
    host.install("device-tree-compiler")
    (tmp_path / "a.dts").write_text("""/dts-v1/; / {
        bus: bus { pins = <1 2 3>; s: strip {
            compatible = "apa,apa102"; chain-length = <8>; order = "bgr"; }; };
        __overrides__ {
            leds = <&s>, "chain-length:0", <&bus>, "pins:4=", <7>;
            flag = <&s>, "a?", <&s>, "b!", <0>, "=1!2";
            order = <&s>, "order", <&s>, "c=", "d", <&s>, "e.0=1";
            cs = <&s>, "reg:0{1=2,grb,off='a,b',0x10=", <5>, "=9}"; }; };""")
    host.run("dtc", "-q", "-o", "a.dtb", "a.dts", cwd=tmp_path)
    fuzz(HERE / "fuzz_overlay.c", [(tmp_path / "a.dtb").read_bytes()],
         BRIEF_RUNS // 10, max_len=1024)


def test_fuzz_fseq(fuzz):
    frames = shows.noise(4, 12)
    samples = [shows.version_1(frames), *(
        shows.version_2(frames, method, (0, 1, 3), ranges, extended=b"x")
        for method in shows.METHODS for ranges in ([], [(8, 4), (2, 7)]))]
    fuzz(HERE / "fuzz_fseq.c", samples, BRIEF_RUNS // 2)
