# SPDX-License-Identifier: GPL-2.0-only
"""Commands under libFuzzer, ASan and UBSan. See --fuzz-seconds."""

import math
import re
from pathlib import Path

import pytest

from board import build, host

pytestmark = pytest.mark.once

SOURCES, LIBRARY = host.TOP / "tools/apa102-mqtt", host.TOP / "tools/lib"
BRIEF_RUNS = 30000
CORPUS = [
    b'0{"state":"ON","color":{"r":255,"g":1,"b":0},"brightness":1}\n1OFF',
    b'1{"color_temp":2700,"color_mode":"rgb","transition":1.5}\n0toggle',
    b'0{"effect":"fire"}\n2{"flash":2,"color":"red 5%"}\n1{"brightness":9}',
    b'2#000100020003\n0{"brightness":1}\n2{"effect":"off","state":"OFF"}',
    b'1{"effect":"rainbow","transition":1e-320}\n0{"effect":"spin"}\n0ON']


def test_fuzz(request, seed, tmp_path):
    host.install("libcjson-dev")
    fuzzer, corpus = tmp_path / "fuzzer", tmp_path / "corpus"
    build.fuzzer(fuzzer, [
        Path(__file__).with_name("fuzz_command.c"),
        *(SOURCES / f"lights/{name}.c"
          for name in ("command", "dimmer", "plan")),
        LIBRARY / "base/error.c", *sorted(LIBRARY.glob("effects/*.c")),
        *(LIBRARY / f"text/{name}.c"
          for name in ("color", "color_names", "words"))],
        f"-I{SOURCES}", libraries=["-lcjson"])
    corpus.mkdir()
    for number, data in enumerate(CORPUS):
        (corpus / str(number)).write_bytes(data)

    seconds = math.ceil(request.config.getoption("fuzz_seconds"))
    limit = f"-max_total_time={seconds}" if seconds else f"-runs={BRIEF_RUNS}"
    log = host.run(fuzzer, limit, f"-seed={seed}", "-max_len=1100", corpus,
                   cwd=tmp_path)
    assert re.search(r"^Done \d+ runs", log, re.MULTILINE), log
    assert len(list(corpus.iterdir())) > len(CORPUS), \
        "the fuzzer found no new path, so it does not reach the parser"
