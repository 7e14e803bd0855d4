# SPDX-License-Identifier: GPL-2.0-only
"""Run the linters and type checkers: all, or those that the arguments name."""

import re
import sys
import tempfile
from pathlib import Path
from typing import Callable, Dict, List

from board import build, host, kernel

from . import calls


def files(pattern: str) -> List[str]:
    return [name for name in host.run(
        "git", "ls-files", "--cached", "--others", "--exclude-standard",
        cwd=host.TOP).splitlines()
        if re.search(pattern, name) and (host.TOP / name).exists()]


def scripts(first_line: bytes, *endings: str) -> List[str]:
    return [name for name in files("") if name.endswith(endings) or
            re.match(first_line, (host.TOP / name).read_bytes())]


def python_files() -> List[str]:
    return scripts(rb"#!.*\bpython", ".py")


def silent(*command: host.Word) -> None:
    """Run a checker that warns but exits with 0. Any output is a failure."""
    if warnings := host.run(*command, cwd=host.TOP):
        raise host.Failure(warnings)


def checkpatch() -> None:
    script = kernel.source() / "scripts/checkpatch.pl"
    check: List[host.Word] = [script, "--no-tree", "--strict", "--terse",
                              "--show-types", "-f"]
    # zstd, zlib and cJSON use camel case, and ffmpeg has a name like a typo.
    camel = files(r"/(unpack|ffmpeg)\.c$|"
                  r"apa102-mqtt/(payload|discovery|forget)\.c$")
    host.run(*check, *(name for name in files(r"(?<!compat)\.[ch]$|Kconfig$")
                       if name not in camel), cwd=host.TOP)
    host.run(*check, "--ignore", "CAMELCASE,TYPO_SPELLING", *camel,
             cwd=host.TOP)
    # compat.h has to compare kernel versions. It also has empty macros, and
    # _Pragma, which checkpatch takes for camel case.
    host.run(*check, "--ignore", "LINUX_VERSION_CODE,CONSTANT_COMPARISON,"
             "MACRO_ARG_UNUSED,CAMELCASE",
             *files(r"compat\.h$"), cwd=host.TOP)


def sparse() -> None:
    # Debian 12's sparse cannot read the headers of newer kernels.
    build.driver(kernel.get("6.1"), "C=2")


def sparse_tools() -> None:
    """cgcc runs sparse and then gcc, on each tool and on the library in it."""
    for tool in calls.c_tools(build.workspace("sparse-tools") / "tools"):
        silent("make", "-sB", "-C", tool, "CC=cgcc", "CFLAGS=-O0")


def one_way() -> None:
    for uses in calls.programs().values():
        calls.top_down(uses)


def kernel_doc() -> None:
    host.run(kernel.source() / "scripts/kernel-doc", "-none", "-Werror",
             *files(r"^drivers/.*\.[ch]$"), cwd=host.TOP)


def shellcheck() -> None:
    host.run("shellcheck", "-x", *scripts(
        rb"#!.*\b(ba)?sh\b|# shellcheck shell", ".sh", ".bash"), cwd=host.TOP)


def flake8() -> None:
    host.run("/usr/bin/python3", "-m", "flake8", *python_files(),
             cwd=host.TOP)


def mypy() -> None:
    """Check each tool by itself, as two may have modules of one name."""
    tools: Dict[str, List[Path]] = {}
    for name in python_files():
        if not name.startswith("tools/testing/tests/"):
            tool = "/".join(Path(name).parent.parts[:2])
            tools.setdefault(tool, []).append(host.TOP / name)
    for tool, sources in tools.items():
        # blinkt imports leds_apa102.
        host.run("env", f"MYPYPATH={host.TOP / 'tools/python'}",
                 "/usr/bin/python3", "-m", "mypy", "--strict",
                 "--scripts-are-modules", "--cache-dir", host.CACHE / "mypy",
                 *sources, cwd=host.TOP / tool)


def manual() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        host.run("/usr/bin/python3", "-m", "sphinx", "-qWC", "-b", "dummy",
                 host.TOP / "Documentation/leds/apa102", Path(scratch))


def man_pages() -> None:
    for page in files(r"\.[1-8]$"):
        silent("groff", "-ktz", "-ww", "-man", "-Tutf8", page)


CHECKS: Dict[str, Callable[[], None]] = {
    check.__name__: check for check in (
        checkpatch, sparse, sparse_tools, one_way, kernel_doc, shellcheck,
        flake8, mypy, manual, man_pages)}


def main() -> None:
    names = sys.argv[1:] or list(CHECKS)
    for name in set(names) - set(CHECKS):
        raise host.Failure(f"no check '{name}'; there are {', '.join(CHECKS)}")
    host.install("git", "perl", "sparse", "shellcheck", "python3-flake8",
                 "python3-mypy", "python3-pytest", "python3-sphinx",
                 "groff-base", "make", "gcc", "libc6-dev", "pkgconf",
                 "libzstd-dev", "zlib1g-dev",
                 "libfuse3-dev", "libmosquitto-dev", "libcjson-dev",
                 "libssl-dev")
    failed = 0
    for name in names:
        try:
            CHECKS[name]()
            print(f"{name}: ok", flush=True)
        except host.Failure as failure:
            print(f"{name}: FAILED\n{failure}", flush=True)
            failed += 1
    print(f"lint: {len(names) - failed} passed, {failed} failed")
    sys.exit(failed > 0)
