# SPDX-License-Identifier: GPL-2.0-only
""".ci/run: run all steps of CI, or those that the arguments name."""

import ast
import contextlib
import os
import re
import shlex
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Dict, List, NamedTuple, Set

from board import build, host, kernel

BUILDS = "driver/test_builds.py"
# The tests of what is counted in pages: buffers, sysfs files and FUSE requests
PAGED = ("system/test_page_size.py", "system/test_wire.py",
         "system/test_descriptions.py", "system/test_spidev_kernels.py")
# The folders of tests/ that steps other than "clients" run
PLACED = "apa102ctl", "demo", "driver", "manual", "native", "packaging", "pi"


def pytest(arguments: str) -> List[str]:
    """The tests in native/ are left to the step "check"."""
    return ["make", "test",
            f"ARGS=-n0 --durations=10 --ignore native {arguments}".strip()]


def system_tests(kernel_name: str, more: str = "") -> List[str]:
    """Repeat those of the system tests that this kernel could affect."""
    return pytest(f"system --kernel {kernel_name} --no-repeats {more}")


def other_folders() -> str:
    """Return the folders that no other step runs, so that none is left out."""
    return " ".join(sorted({path.relative_to(host.TESTS).parts[0] for path in
                            host.TESTS.rglob("test_*.py")} - set(PLACED)))


# These steps run three at a time, since a board often waits for a timer. The
# longest come first, so that both cores work until the end. "debug" and
# "stress" come when their kernel has been built.
BOARDS = {
    "test": pytest(""),
    "packaging": pytest("packaging"),
    "clients": pytest(f"{other_folders()} --ignore system"),
    "debug": system_tests(
        "debug", "driver/debug -m 'not two_cores' --min-coverage 95"),
    "stress": pytest("driver/debug -m two_cores --kernel debug"),
    "armhf": system_tests("armhf"),
    "7.x": system_tests("7.x", "--cores 2"),
    "6.1": system_tests("6.1"),
    "16k": pytest(f"{' '.join(PAGED)} --kernel 16k"),
    "pi": pytest("pi --ignore pi/test_pi_3.py"),
}
# These only compute. At a low priority, they use the time in which the boards
# wait for timers.
FILLERS = {"check": ["nice", "make", "check", "ARGS=-n0 --durations=10"],
           "lint": ["nice", "make", "lint"],
           "builds": ["nice", *pytest(BUILDS)]}
# This runs only when it is named. The step "debug" runs the same suites, and
# "builds" has the build in a kernel tree.
ON_REQUEST = {"kunit": ["nice", "make", "kunit", "ARGS=--timeout=1800"]}


class Result(NamedTuple):
    output: str
    seconds: float
    cpu_seconds: float
    counts: "Counter[str]"


def packages() -> Set[str]:
    """Return the packages that the steps name in calls of host.install()."""
    names = {*map(kernel.compiler, kernel.FLAVOURS),
             *(library for _, library in build.TOOLCHAINS.values())}
    for path in host.TESTING.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(call, ast.Call) and \
               ast.unparse(call.func) == "host.install":
                names.update(str(word.value) for word in call.args
                             if isinstance(word, ast.Constant))
    return names


def prepare() -> None:
    """Install all packages now, and meanwhile begin with the debug kernel.

    Later, apt might replace a compiler or a library under a running step. If
    that breaks the kernel's build, the first step that needs it builds again.
    """
    def build_debug_kernel() -> None:
        with contextlib.suppress(host.Failure):
            kernel.get("debug")

    kernel.install_debug_tools()
    threading.Thread(target=build_debug_kernel, daemon=True).start()
    host.install(*sorted(packages()))


def tally(output: str, status: int) -> "Counter[str]":
    """Read the counts in the last line of pytest, the linters or kunit.py."""
    words = "passed|failed|skipped|error|crashed"
    counts: "Counter[str]" = Counter()
    lines = re.findall(rf"(?m)^(?:=+|lint:) (.*\d (?:{words}).*)|"
                       r"Testing complete\. Ran \d+ tests: (.*)", output)
    for part in "".join(lines[-1] if lines else "").split(","):
        word, number = re.search(words, part), re.search(r"\d+", part)
        if word and number:
            kind = word[0] if word[0] in ("passed", "skipped") else "failed"
            counts[kind] += int(number[0])
    # A step can fail with no test failing: a crash, or too little coverage.
    if status or not counts:
        counts["failed"] = max(counts["failed"], 1)
    return counts


def summary(counts: "Counter[str]") -> str:
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    return f"{counts['passed']} passed, {counts['failed']} failed{skipped}"


def run(name: str, command: List[str]) -> Result:
    print(f"---- {name} starts: {shlex.join(command)}", flush=True)
    start = time.monotonic()
    # Not a pipe: a process that a step left behind would keep it open.
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        step = subprocess.Popen(command, cwd=host.TOP, stdout=log, stderr=log,
                                stdin=subprocess.DEVNULL)
        _, step.returncode, usage = os.wait4(step.pid, 0)
        log.seek(0)
        output = log.read()
    return Result(output, time.monotonic() - start,
                  usage.ru_utime + usage.ru_stime,
                  tally(output, step.returncode))


def main() -> None:
    steps = {**BOARDS, **FILLERS, **ON_REQUEST}
    names = sys.argv[1:] or [*BOARDS, *FILLERS]
    for name in set(names) - set(steps):
        raise host.Failure(f"no step '{name}'; there are {', '.join(steps)}")

    if not sys.argv[1:]:
        prepare()

    results: Dict[str, Result] = {}
    boards, fillers = ThreadPoolExecutor(3), ThreadPoolExecutor(2)
    try:
        running = {(boards if name in BOARDS else fillers).submit(
            run, name, steps[name]): name for name in names}
        for step in as_completed(running):
            results[running[step]] = step.result()
            print(f"\n==== {running[step]}\n{step.result().output}",
                  flush=True)
    finally:
        for pool in boards, fillers:
            pool.shutdown(wait=False, cancel_futures=True)

    for name in names:
        _, seconds, cpu_seconds, counts = results[name]
        print(f"{name:10} {seconds / 60:4.1f} min, {cpu_seconds / 60:4.1f} of "
              f"CPU  {'FAILED' if counts['failed'] else 'ok'}")
    total = sum((result.counts for result in results.values()), Counter[str]())
    print(f"\n{summary(total)}")
    sys.exit(total["failed"] > 0)
