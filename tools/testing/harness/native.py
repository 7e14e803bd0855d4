# SPDX-License-Identifier: GPL-2.0-only
"""The tools, built for this machine under ASan and UBSan.

Each tool's own Makefile compiles it once. The tool itself, the tests' small
programs and the fuzzers are all linked from those objects.
"""

import functools
import os
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

from board import build, host

# fuzzer-no-link adds the counters that guide libFuzzer.
CFLAGS = ("-O1", "-gline-tables-only", "-fno-sanitize-recover=all",
          "-fsanitize=address,undefined,fuzzer-no-link")
# Tracing each comparison takes most of a fuzzer's time, and pays only in a
# long run.
UNTRACED = "-fno-sanitize-coverage=trace-cmp"
# The sanitizers would exit with 1, like a tool that refuses its input.
CAUGHT = 99
# A command frees nothing on its way out, so only the fuzzers look for leaks.
os.environ.update(ASAN_OPTIONS=f"exitcode={CAUGHT}:detect_leaks=0",
                  UBSAN_OPTIONS=f"exitcode={CAUGHT}:print_stacktrace=1")


class Result(NamedTuple):
    status: int
    out: str
    err: str


@functools.cache
def tool(name: str, traced: bool = False) -> Path:
    """Return the program of tools/NAME."""
    host.install("make", "ccache", "clang", "libclang-rt-dev", "binutils",
                 "pkgconf", "libzstd-dev", "zlib1g-dev", "libfuse3-dev",
                 "libmosquitto-dev", "libcjson-dev", "libssl-dev")
    flags = " ".join(CFLAGS if traced else (*CFLAGS, UNTRACED))
    folder = build.workspace("native", flags) / "tools" / name
    build.make(folder, "-C", folder, "CC=clang", f"CFLAGS={flags}")
    return folder / name


def program(source: Path, tool_name: str = "apa102ctl", *flags: str,
            traced: bool = False) -> Path:
    """Build a C file that may call any function of a tool or the library."""
    return build.program(source, tool(tool_name, traced).parent, *flags)


def run(path: Path, *words: host.Word, stdin: str = "",
        **options: Any) -> Result:
    """Run a program to its end. `options` go to subprocess.run()."""
    done = subprocess.run([path, *words], input=stdin, capture_output=True,
                          text=True, errors="surrogateescape", timeout=120,
                          **options)
    if done.returncode == CAUGHT or done.returncode < 0:
        raise host.Failure(f"{path.name} has crashed:\n{done.stderr}")
    return Result(done.returncode, done.stdout, done.stderr)
