# SPDX-License-Identifier: GPL-2.0-only
"""Commands under libFuzzer, ASan and UBSan. See --fuzz-seconds."""

from pathlib import Path

BRIEF_RUNS = 30000
CORPUS = [
    b'0{"state":"ON","color":{"r":255,"g":1,"b":0},"brightness":1}\n1OFF',
    b'1{"color_temp":2700,"color_mode":"rgb","transition":1.5}\n0toggle',
    b'0{"effect":"fire"}\n2{"flash":2,"color":"red 5%"}\n1{"brightness":9}',
    b'2#000100020003\n0{"brightness":1}\n2{"effect":"off","state":"OFF"}',
    b'1{"effect":"rainbow","transition":1e-320}\n0{"effect":"spin"}\n0ON']


def test_fuzz(fuzz):
    fuzz(Path(__file__).with_name("fuzz_command.c"), CORPUS, BRIEF_RUNS,
         tool="apa102-mqtt", max_len=1100)
