# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures for the tests that need no board. make check runs them."""

import math
import re

import pytest

import native
from board import host


@pytest.fixture(scope="session")
def kernel():
    pytest.fail("a test that needs a board does not belong in native/")


@pytest.fixture
def run(tmp_path):
    """run(tool, word, ...) gives the Result of a run in tmp_path."""
    def run(tool, *words, **options):
        return native.run(native.tool(tool), *words, cwd=tmp_path, **options)

    return run


@pytest.fixture
def fuzz(request, seed, tmp_path):
    """fuzz(source, samples, runs) runs libFuzzer. See --fuzz-seconds."""
    def fuzz(source, samples, runs, tool="apa102ctl", max_len=256):
        corpus = tmp_path / "corpus"
        corpus.mkdir()
        for number, data in enumerate(samples):
            (corpus / str(number)).write_bytes(data)

        seconds = math.ceil(request.config.getoption("fuzz_seconds"))
        limit = f"-max_total_time={seconds}" if seconds else f"-runs={runs}"
        fuzzer = native.program(source, tool, "-fsanitize=fuzzer",
                                traced=seconds > 0)
        log = host.run("env", "ASAN_OPTIONS=detect_leaks=1", fuzzer, limit,
                       f"-seed={seed}", f"-max_len={max_len}", corpus,
                       cwd=tmp_path)
        assert re.search(r"(?m)^Done \d+ runs", log), log
        assert len(list(corpus.iterdir())) > len(samples), \
            "the fuzzer found no new path, so it does not reach the parser"

    return fuzz
