# SPDX-License-Identifier: GPL-2.0-only
"""Commands under libFuzzer, ASan and UBSan. See --fuzz-seconds."""

import random
from pathlib import Path

BRIEF_RUNS = 3000
CORPUS = [
    b'0{"state":"ON","color":{"r":255,"g":1,"b":0},"brightness":1}\n1OFF',
    b'1{"color_temp":2700,"color_mode":"rgb","transition":1.5}\n0toggle',
    b'0{"effect":"fire"}\n2{"flash":2,"color":"red 5%"}\n1{"brightness":9}',
    b'2#000100020003\n0{"brightness":1}\n2{"effect":"off","state":"OFF"}',
    b'1{"effect":"rainbow","transition":1e-320}\n0{"effect":"spin"}\n0ON']
# Runs of these make scenes, which mutation alone would seldom reach.
STEPS = [
    b"ON", b"OFF", b"red", b"0a0503", b"2700K", b"#000100020003",
    b'{"brightness":1}', b'{"brightness":77}', b'{"brightness":255}',
    b'{"color":"blue"}', b'{"color":"804020"}', b'{"color_temp":3000}',
    b'{"effect":"fire"}', b'{"effect":"scan","color":"green"}',
    b'{"effect":"rainbow"}', b'{"effect":"off"}',
    b'{"state":"OFF","color":"teal"}', b'{"effect":"picture 0123abcd200000"}']


def test_fuzz(fuzz, seed):
    dice = random.Random(seed)
    scenes = [b"\n".join(bytes([dice.randrange(48, 96)]) + dice.choice(STEPS)
                         for _ in range(36)) for _ in range(100)]
    fuzz(Path(__file__).with_name("fuzz_command.c"), CORPUS + scenes,
         BRIEF_RUNS, tool="apa102-mqtt", max_len=1100)
